#include "binding/flood/features.h"
#include "flood/features/fluid.h"
#include "flood/features/roughness_by_depth.h"
#include "flood/features/wall_friction.h"

namespace freshet::binding {

void addFluid(const Argument& part, FloodModel& model) {
  const flood::FluidSetup setup{numberOr(part["yieldStress"], 0), numberOr(part["viscosity"], 0),
                                numberOr(part["coulomb"], 0), numberOr(part["porePressure"], 0),
                                numberOr(part["consolidationTime"], INFINITY)};
  for (const auto& place : model.stepper().eachBlock()) place.add<flood::Fluid>(setup);
}

void addRoughnessByDepth(const Argument& part, FloodModel& model) {
  // Subgrid terrain has it in its tables.
  if (model.terrain() != nullptr) return;
  const DepthRoughness setup =
      readDepthRoughness(part, [&](const Argument& one) { return model.field(one); });
  const auto place = model.stepper().finest();
  if (!model.fields().roughness.values || place.cells.depth.as<void>() != model.fields().depth.as<void>())
    throw part.invalid("a roughness for each cell, and no blocks");
  place.add<flood::RoughnessByDepth>(setup);
}

void addWallFriction(const Argument& part, FloodModel& model) {
  for (const auto& place : model.stepper().eachBlock()) place.add<flood::WallFriction>(part.positive());
}

}  // namespace freshet::binding
