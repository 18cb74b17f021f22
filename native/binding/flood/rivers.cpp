#include "binding/flood/features.h"
#include "binding/river_setup.h"
#include "coupling/river_partner.h"

namespace freshet::binding {
namespace {

void readBank(const Argument& bank, const FloodModel& model, size_t sections, coupling::Links& links) {
  const std::vector<uint32_t> cells = model.places(bank["cells"]);
  const size_t count = cells.size();
  const auto behind = bank["behind"].indices(sections, count), ahead = bank["ahead"].indices(sections, count);
  const auto shares = bank["shares"].copy<double>(count), lengths = bank["lengths"].copy<double>(count);
  const auto crests = bank["crests"].copy<double>(count);
  const double coefficient = bank["coefficient"].positive();
  const bool isSharp = bank["isSharp"].given() && bank["isSharp"].boolean();
  auto* crossing = bank["crossing"].record<flood::Crossing>();
  for (size_t k = 0; k < count; k++) {
    if (!(shares[k] >= 0 && shares[k] <= 1 && lengths[k] >= 0) || std::isnan(crests[k]))
      throw bank.invalid("shares from 0 to 1, lengths and crests");
    links.banks.push_back({model.cellOf(cells[k]),
                           {behind[k], ahead[k]},
                           shares[k],
                           lengths[k],
                           crests[k],
                           coefficient,
                           crossing,
                           isSharp,
                           model.terrain() != nullptr ? model.terrain()->watchReach(cells[k]) : nullptr});
  }
}

void addRiver(const Argument& given, const FloodModel& model) {
  river::Setup river = readRiverSetup(given["river"]);
  coupling::Links links{
      given["name"].text(), given["datum"].finite(), {}, {}, given["account"].record<Account>()};
  if (given["settlesAt"].given()) links.settlesAt = given["settlesAt"].record<double>();
  for (const Argument& bank : given["banks"].items()) readBank(bank, model, river.cells.size(), links);
  for (const Argument& end : given["ends"].items()) {
    links.ends.push_back({static_cast<size_t>(end["boundary"].integer(0, std::ssize(river.boundaries) - 1)),
                          model.fine(end["cells"]), end["outwardX"].finite(), end["outwardY"].finite(),
                          end["crossing"].record<flood::Crossing>()});
  }
  if (given["mouths"].given()) {
    for (const Argument& mouth : given["mouths"].items())
      links.mouths.push_back({static_cast<uint32_t>(mouth["section"].integer(0, std::ssize(river.cells) - 1)),
                              mouth["port"].record<coupling::DrainPort>()});
  }
  model.stepper().finest().add<coupling::RiverPartner>(std::move(river), std::move(links));
}

}  // namespace

void addRivers(const Argument& part, FloodModel& model) {
  if (model.stepper().finest().cells.split) throw part.invalid("none on ranks");
  for (const Argument& river : part.items()) addRiver(river, model);
}

}  // namespace freshet::binding
