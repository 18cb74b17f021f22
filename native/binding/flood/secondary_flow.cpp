#include "flood/features/secondary_flow.h"

#include "binding/flood/features.h"

namespace freshet::binding {

void addSecondaryFlow(const Argument& part, FloodModel& model) {
  const flood::SecondaryFlowSetup setup{part["viscosity"].given() ? part["viscosity"].positive() : 0,
                                        {model.field(part["profileX"]), model.field(part["profileY"])}};
  model.profile = model.stepper().whole().add<flood::SecondaryFlow>(setup).profile();
}

}  // namespace freshet::binding
