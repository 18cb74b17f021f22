#include "flood/features/steep_bed.h"

#include "binding/flood/features.h"

namespace freshet::binding {

void addSteepBed(const Argument& part, FloodModel& model) {
  model.stepper().finest().add<flood::SteepBed>(
      model.plainLattice(part),
      flood::SteepBedSetup{model.field(part["pressure"]), part["suction"].record<flood::Suction>()});
}

}  // namespace freshet::binding
