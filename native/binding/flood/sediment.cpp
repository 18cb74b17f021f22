#include "flood/features/sediment/sediment.h"

#include "binding/flood/boundaries.h"

namespace freshet::binding {

void addSediment(const Argument& part, FloodModel& model) {
  flood::SedimentSetup setup;
  setup.load = {choiceOf(part["law"], flood::BedLoadLaw::Grass),
                part["coefficient"].finite(),
                numberOr(part["exponent"], 0),
                numberOr(part["diameter"], 0),
                numberOr(part["relativeDensity"], 0),
                numberOr(part["criticalShields"], 0)};
  setup.friction = numberOr(part["friction"], 0);
  setup.porosity = part["porosity"].finite();
  setup.wetSlope = part["wetSlope"].number();
  setup.drySlope = part["drySlope"].number();
  setup.floor = model.optionalField(part["floor"]);
  setup.remainder = model.field(part["remainder"]);
  for (const Argument& boundary : part["boundaries"].items()) {
    const auto series = [&](const char* key) {
      return boundary[key].given() ? std::optional(boundary[key].series()) : std::nullopt;
    };
    setup.boundaries.push_back({readBoundaryFaces(boundary, model), series("supply"), series("rise")});
  }
  setup.profile = model.profile;
  setup.account = part["account"].record<Account>();
  model.stepper().whole().add<flood::Sediment>(std::move(setup));
}

}  // namespace freshet::binding
