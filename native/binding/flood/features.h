#pragma once

#include <utility>

#include "binding/flood/model.h"

namespace freshet::binding {

// Reads a feature's part of a `FloodSetup` of lib/native, checks it, and puts the feature on the model.
using AddFeature = void(const Argument& part, FloodModel& model);

AddFeature addInflows, addStructures, addRivers, addDrainage, addBoundaries, addSections, addHazards,
    addGauges, addFluid, addForces, addGain, addRoughnessByDepth, addWallFriction, addPuddles, addSediment,
    addTurbulence, addMovingOutlines, addMovingPatches, addSecondaryFlow, addSteepBed, addNonHydrostatic;

// By their keys in the set-up, in the order in which they act. Those that read the faces come after those
// that mark any.
constexpr std::pair<const char*, AddFeature*> kFloodFeatures[] = {
    {"inflows", addInflows},
    {"structures", addStructures},
    {"rivers", addRivers},
    {"drainage", addDrainage},
    {"boundaries", addBoundaries},
    {"sections", addSections},
    {"hazards", addHazards},
    {"gauges", addGauges},
    {"fluid", addFluid},
    {"forces", addForces},
    {"gain", addGain},
    {"roughnessByDepth", addRoughnessByDepth},
    {"wallRoughness", addWallFriction},
    {"puddles", addPuddles},
    {"movingOutlines", addMovingOutlines},
    {"movingPatches", addMovingPatches},
    {"secondaryFlow", addSecondaryFlow},
    {"sediment", addSediment},
    {"turbulence", addTurbulence},
    {"steepBed", addSteepBed},
    {"nonHydrostatic", addNonHydrostatic},
};

}  // namespace freshet::binding
