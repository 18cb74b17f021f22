#include "binding/flood/features.h"
#include "binding/river_works.h"
#include "flood/features/structures/breach.h"
#include "flood/features/structures/buildings.h"
#include "flood/features/structures/bypasses.h"
#include "flood/features/structures/link.h"
#include "flood/features/structures/terrain_change.h"

namespace freshet::binding {
namespace {

Structure readOpening(const Argument& given) {
  return {.law = choiceOf(given["law"], StructureLaw::PipeCulvert),
          .sill = numberOr(given["sill"], 0),
          .width = given["width"].finite(),
          .height = numberOr(given["height"], 0),
          .coefficient = given["coefficient"].finite(),
          .length = numberOr(given["length"], 0),
          .roughness = numberOr(given["roughness"], 0),
          .fall = numberOr(given["fall"], 0),
          .isSharp = given["isSharp"].given() && given["isSharp"].boolean()};
}

flood::ThinSetup readThin(const Argument& thin, const FloodModel& model) {
  const std::vector<uint32_t> ahead = model.places(thin["cells"]);
  const flood::Block& cells = model.stepper().finest().cells;
  const flood::subgrid::Ground* ground = cells.terrain != nullptr ? &cells.terrain->ground : nullptr;
  const std::vector<uint32_t> sides = ground != nullptr
                                          ? thin["sides"].indices(std::size(flood::kSides), ahead.size())
                                          : model.sides(thin["sides"], ahead);
  const auto isInner = [&](size_t k) {
    if (ground != nullptr)
      return ground->isGround(
          flood::subgrid::Ground::beside(ground->pixelAt(ahead[k]), static_cast<flood::Side>(sides[k])));
    return !cells.split.owns(ahead[k]) || cells.faceOf(ahead[k], sides[k]).beyond != flood::kNoCell;
  };
  const auto each = [&](const char* key) { return thin[key].copy<double>(ahead.size()); };
  const std::vector<double> sills = each("sills"), heights = each("heights"), cosines = each("cosines"),
                            sines = each("sines");
  Barrier barrier{readOpening(thin["opening"]), numberOr(thin["top"], INFINITY),
                  thin["topCoefficient"].finite(), thin["spansChannel"].boolean()};
  if (const Argument piers = thin["piers"]; piers.given()) {
    barrier.piers = {piers["blocked"].finite(), piers["drag"].finite(), piers["yarnell"].finite(),
                     piers["formLoss"].finite()};
  }
  flood::ThinSetup setup{{}, thin["sill"].series(), thin["height"].series()};
  for (size_t k = 0; k < ahead.size(); k++) {
    if (!isInner(k)) throw thin["cells"].invalid("faces between two cells of the model");
    if ((cells.lattice() || ground != nullptr) && sides[k] % 2 != 0)
      throw thin["sides"].invalid("west or south faces");
    barrier.opening.sill = sills[k];
    barrier.opening.height = heights[k];
    barrier.cosine = cosines[k];
    barrier.sine = sines[k];
    setup.faces.push_back({ahead[k], sides[k], barrier});
  }
  if (ground == nullptr) return setup;
  const std::vector<double> signs = thin["meter"]["signs"].copy<double>(ahead.size());
  for (size_t k = 0; k < ahead.size(); k++) setup.faces[k].sign = -signs[k];
  setup.crossing = thin["meter"]["crossing"].record<flood::Crossing>();
  return setup;
}

flood::LinkSetup readLink(const Argument& link, const FloodModel& model) {
  flood::LinkSetup setup;
  setup.from = model.fine(link["from"]);
  setup.to = model.fine(link["to"], 0);
  setup.law = choiceOf(link["law"], flood::LinkLaw::PumpCurve);
  if (setup.law == flood::LinkLaw::Opening) {
    setup.opening = readOpening(link["opening"]);
    setup.details = readBarrel(link["opening"], setup.opening);
    setup.count = numberOr(link["count"], 1);
  } else if (setup.law == flood::LinkLaw::Powers) {
    setup.opening.sill = link["crest"].number();
    setup.coefficients = link["coefficients"].copy<double>();
    setup.exponents = link["exponents"].copy<double>(setup.coefficients.size());
  } else {
    setup.pump = link["pump"].series();
    setup.startLevel = link["startLevel"].number();
    setup.stopLevel = link["stopLevel"].number();
  }
  setup.isOneWay = link["isOneWay"].boolean();
  setup.carriesMomentum = link["carriesMomentum"].boolean();
  if (const Argument jet = link["jet"]; jet.given()) {
    setup.jetArea = jet["area"].positive();
    setup.jetX = jet["x"].finite();
    setup.jetY = jet["y"].finite();
  }
  setup.state = link["state"].record<flood::LinkState>();
  setup.crossing = link["crossing"].record<flood::Crossing>();
  if (setup.to.empty()) setup.account = link["account"].record<Account>();
  return setup;
}

flood::BreachSetup readBreach(const Argument& breach, const FloodModel& model,
                              const std::vector<flood::ThinSetup>& thin) {
  flood::BreachSetup setup;
  const std::vector<uint32_t> worn = model.places(breach["cells"], 0);
  const std::vector<double> ground = breach["ground"].copy<double>(worn.size());
  const std::vector<uint32_t> levees = breach["levees"].indices(thin.size());
  const std::vector<uint32_t> faces = breach["faces"].copy<uint32_t>(levees.size());
  const std::vector<double> reaches = breach["reaches"].copy<double>(2 * (worn.size() + faces.size()));
  const auto reach = [&](size_t k) { return flood::Reach{reaches[2 * k], reaches[2 * k + 1]}; };
  for (size_t k = 0; k < worn.size(); k++) setup.cells.push_back({worn[k], ground[k], reach(k)});
  for (size_t k = 0; k < faces.size(); k++) {
    if (faces[k] >= thin[levees[k]].faces.size()) throw breach["faces"].invalid("faces of their levees");
    setup.faces.push_back({levees[k], faces[k], reach(worn.size() + k)});
  }
  setup.sill = breach["sill"].finite();
  setup.duration = breach["duration"].finite();
  setup.earliest = breach["earliest"].finite();
  setup.level = breach["level"].number();
  setup.watched = model.places(breach["watched"], 0);
  setup.start = breach["start"].record<double>();
  return setup;
}

flood::BuildingsSetup readBuildings(const Argument& given, const FloodModel& model) {
  flood::BuildingsSetup setup{
      {}, given["depth"].number(), given["speed"].number(), given["discharge"].number(), {}};
  for (const Argument& building : given["buildings"].items()) {
    std::vector<uint32_t> under = model.places(building["cells"]);
    std::vector<double> ground = building["ground"].copy<double>(under.size());
    setup.buildings.push_back({std::move(under), std::move(ground), model.places(building["around"], 0)});
  }
  setup.collapses = given["collapses"].view<double>(setup.buildings.size());
  return setup;
}

flood::TerrainChangeSetup readTerrainChange(const Argument& change, const FloodModel& model) {
  flood::TerrainChangeSetup setup{model.places(change["cells"]), change["offset"].series(), {}};
  for (const Argument& frame : change["frames"].items())
    setup.frames.push_back(frame.copy<double>(setup.cells.size()));
  if (setup.frames.size() != 1 && setup.frames.size() != setup.offset.knots())
    throw change["frames"].invalid("one frame, or one for each time");
  return setup;
}

}  // namespace

// The ground moves first, and a breach tells its levees before they set their faces.
void addStructures(const Argument& part, FloodModel& model) {
  const flood::Place<flood::Block> place = model.stepper().finest();
  std::vector<flood::ThinSetup> thin;
  for (const Argument& one : part["thin"].items()) thin.push_back(readThin(one, model));
  for (const Argument& one : part["terrainChanges"].items())
    place.add<flood::TerrainChange>(readTerrainChange(one, model));
  for (const Argument& one : part["buildings"].items())
    place.add<flood::Buildings>(readBuildings(one, model));
  std::vector<flood::Breach*> breaches;
  for (const Argument& one : part["breaches"].items())
    breaches.push_back(&place.add<flood::Breach>(readBreach(one, model, thin)));
  for (const Argument& one : part["links"].items()) place.add<flood::Link>(readLink(one, model));
  std::vector<flood::ThinStructure*> standing;
  standing.reserve(thin.size());
  for (flood::ThinSetup& one : thin) standing.push_back(&place.add<flood::ThinStructure>(std::move(one)));
  for (flood::Breach* breach : breaches) breach->cutInto(standing);
  if (model.terrain() != nullptr) place.add<flood::Bypasses>();
}

}  // namespace freshet::binding
