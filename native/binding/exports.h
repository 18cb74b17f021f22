#pragma once

#include <napi.h>

// Each subject adds its classes and functions to the addon's exports. lib/native declares their types.
namespace freshet::binding {

void exportDrainageSolver(Napi::Object exports);
void exportCompression(Napi::Object exports);
void exportRecordEncoder(Napi::Object exports);
void exportDriftSwarm(Napi::Object exports);
void exportFloodSolver(Napi::Object exports);
void exportSubgrid(Napi::Object exports);
void exportSubgridDrawing(Napi::Object exports);
void exportPlanes(Napi::Object exports);
void exportRiverSolver(Napi::Object exports);
void exportInterpolation(Napi::Object exports);
void exportMeshOperations(Napi::Object exports);
void exportPointIndex(Napi::Object exports);
void exportFaceIndex(Napi::Object exports);

}  // namespace freshet::binding
