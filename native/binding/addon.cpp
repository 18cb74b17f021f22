#include "binding/errors.h"
#include "binding/exports.h"
#include "core/simd/target.h"

namespace freshet::binding {
namespace {

Napi::Value instructionSets(const Napi::CallbackInfo& info) {
  Napi::Array names = Napi::Array::New(info.Env());
  for (const Simd simd : availableSimd()) names[names.Length()] = simdName(simd);
  return names;
}

}  // namespace
}  // namespace freshet::binding

// Runs once for each JavaScript thread that loads the addon.
static Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  using namespace freshet::binding;
  exports["useErrorClass"] = Napi::Function::New(env, useErrorClass, "useErrorClass");
  exportFunction<instructionSets>(exports, "instructionSets");
  exportDrainageSolver(exports);
  exportCompression(exports);
  exportRecordEncoder(exports);
  exportDriftSwarm(exports);
  exportFloodSolver(exports);
  exportRiverSolver(exports);
  exportSubgrid(exports);
  exportSubgridDrawing(exports);
  exportPlanes(exports);
  exportInterpolation(exports);
  exportMeshOperations(exports);
  exportPointIndex(exports);
  exportFaceIndex(exports);
  return exports;
}

NODE_API_MODULE(freshet, initialise)
