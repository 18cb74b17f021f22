#include "flood/features/waves/non_hydrostatic.h"

#include "binding/flood/features.h"

namespace freshet::binding {

void addNonHydrostatic(const Argument& part, FloodModel& model) {
  const auto field = [&](const char* key) { return model.field(part[key]); };
  model.stepper().finest().add<flood::NonHydrostatic>(
      model.plainLattice(part),
      flood::NonHydrostaticSetup{{field("pressure"), field("earlier"), field("pushX"), field("pushY"),
                                  field("owedX"), field("owedY"), field("broken")},
                                 part["record"].record<flood::WaveRecord>()});
}

}  // namespace freshet::binding
