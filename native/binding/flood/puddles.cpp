#include "flood/features/puddles.h"

#include "binding/flood/features.h"

namespace freshet::binding {

void addPuddles(const Argument& part, FloodModel& model) {
  flood::Puddles* puddles = &model.stepper().whole().add<flood::Puddles>(
      flood::PuddleSetup{part["every"].positive(), part["depth"].positive(), part["maxVolume"].number(),
                         model.cellsUnder(part["anchors"]), part["account"].record<Account>()});
  model.onChange("puddles", [puddles](const Argument& changed, const FloodModel& now) {
    puddles->change(now.cellsUnder(changed["anchors"]));
  });
}

}  // namespace freshet::binding
