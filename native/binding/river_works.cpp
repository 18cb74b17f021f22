#include "binding/river_works.h"

#include "binding/river_setup.h"

namespace freshet::binding {
namespace {

Gate readGate(const Argument& given) {
  return {.sill = given["sill"].finite(),
          .width = given["width"].finite(),
          .height = given["height"].number(),
          .coefficient = given["coefficient"].positive(),
          .openingPower = given["openingPower"].finite(),
          .headPower = given["headPower"].finite(),
          .orifice = given["orifice"].positive(),
          .weir = given["weir"].positive(),
          .isSharp = given["isSharp"].boolean(),
          .drops = given["drops"].boolean(),
          .hasTop = given["hasTop"].boolean()};
}

river::GateDrive readDrive(const Argument& given, size_t stores) {
  river::GateDrive drive{given["opening"].series(), {}};
  if (const Argument control = given["control"]; control.given()) {
    drive.control = {readPlace(control["watched"], stores),
                     readPlace(control["less"], stores),
                     control["opensAbove"].finite(),
                     control["closesBelow"].finite(),
                     control["openingSpeed"].finite(),
                     control["closingSpeed"].finite(),
                     control["least"].finite(),
                     control["most"].number(),
                     control["state"].record<double>()};
  }
  return drive;
}

river::Breach readRiverBreach(const Argument& given, size_t stores) {
  return {{given["centre"].finite(), given["width"].finite(), given["bottom"].finite(),
           given["leftSlope"].finite(), given["rightSlope"].finite(), given["coefficient"].positive()},
          given["top"].finite(),
          given["duration"].positive(),
          given["progress"].series(),
          given["time"].number(),
          given["level"].number(),
          given["heldLevel"].number(),
          given["heldFor"].number(),
          readPlace(given["watched"], stores),
          given["isWatcher"].boolean(),
          given["state"].record<river::Breach::State>()};
}

river::Pump readPump(const Argument& given, size_t stores) {
  return {given["curve"].series(),       readPlace(given["watched"], stores),
          given["startsAt"].number(),    given["stopsAt"].number(),
          given["startUp"].positive(),   given["runDown"].positive(),
          given["leastOutlet"].number(), given["state"].record<river::Pump::State>()};
}

}  // namespace

Structure readRiverStructure(const Argument& given) {
  return {.law = choiceOf(given["law"], StructureLaw::PipeCulvert),
          .width = given["width"].finite(),
          .coefficient = given["coefficient"].finite(),
          .length = given["length"].finite(),
          .roughness = given["roughness"].finite(),
          .isSharp = given["isSharp"].given() && given["isSharp"].boolean()};
}

BarrelDetails readBarrel(const Argument& given, Structure& culvert) {
  BarrelDetails details;
  if (given["shape"].given()) {
    const std::vector<Layer> layers = readRows<Layer>(given["shape"]);
    if (layers.size() < 2 || !std::ranges::is_sorted(layers, {}, &Layer::depth))
      throw given["shape"].invalid("two layers at least, in order of depth");
    details.shape = std::make_shared<const BarrelShape>(layers);
  }
  if (const Argument inlet = given["inlet"]; inlet.given()) {
    details.inlet = std::make_shared<const Inlet>(
        Inlet{inlet["k"].finite(), inlet["m"].finite(), inlet["c"].finite(), inlet["y"].finite(),
              inlet["slope"].finite(), inlet["form"].integer(1, 2) == 2});
  }
  culvert.shape = details.shape.get();
  culvert.inlet = details.inlet.get();
  return details;
}

Bridge readBridge(const Argument& given) {
  Bridge bridge{
      readRows<OpeningRow>(given["rows"]), given["length"].finite(),    given["contraction"].finite(),
      given["expansion"].finite(),         given["byEnergy"].boolean(), given["drag"].finite(),
      given["yarnell"].finite(),           given["soffit"].number(),    given["meanHeight"].positive(),
      given["orifice"].positive(),         given["sluice"].finite()};
  const auto fallsBack = [](const OpeningRow& low, const OpeningRow& high) {
    return high.level <= low.level;
  };
  if (bridge.rows.size() < 2 || std::ranges::adjacent_find(bridge.rows, fallsBack) != bridge.rows.end())
    throw given["rows"].invalid("two rows at least, with rising levels");
  return bridge;
}

river::Place readPlace(const Argument& given, size_t stores) {
  if (!given.given()) return {};
  const auto storeIn = [&](const char* key) {
    return static_cast<size_t>(given[key].integer(0, static_cast<int64_t>(stores) - 1));
  };
  const double share = given["share"].finite();
  if (share < 0 || share > 1) throw given["share"].invalid("a share from 0 to 1");
  return {false, {storeIn("behind"), storeIn("ahead")}, share};
}

river::Installation readInstallation(const Argument& given, size_t stores) {
  river::Installation read;
  Works& works = read.works;
  if (given["crest"].given()) read.intact = readRows<CrestPiece>(given["crest"]);
  works.crest = {read.intact, given["isSharp"].boolean()};
  for (const Argument& bridge : given["bridges"].items()) works.bridges.push_back(readBridge(bridge));
  for (const Argument& culvert : given["culverts"].items()) {
    Structure barrel = readRiverStructure(culvert);
    barrel.sill = culvert["sill"].finite();
    barrel.height = culvert["height"].positive();
    barrel.fall = culvert["fall"].finite();
    const BarrelDetails details = readBarrel(culvert, barrel);
    works.culverts.push_back(
        {barrel, culvert["count"].positive(), static_cast<int>(culvert["flap"].integer(-1, 1)), details});
  }
  for (const Argument& gate : given["gates"].items()) {
    works.gates.push_back(readGate(gate));
    read.drives.push_back(readDrive(gate, stores));
  }
  if (given["rating"].given()) works.rating = given["rating"].series();
  if (given["sideSlope"].given()) works.sideSlope = given["sideSlope"].finite();
  read.release = given["release"].series();
  if (given["breach"].given()) read.breach = readRiverBreach(given["breach"], stores);
  return read;
}

river::Link readRiverLink(const Argument& given, size_t stores) {
  river::Link link;
  link.from = readPlace(given["from"], stores);
  if (link.from.isOutside) throw given["from"].invalid("a place");
  link.to = readPlace(given["to"], stores);
  if (given["pump"].given()) {
    link.pump = readPump(given["pump"], stores);
  } else {
    link.installation = readInstallation(given["works"], stores);
  }
  link.byEnergy = given["byEnergy"].boolean();
  link.discharge = given["discharge"].record<double>();
  link.account = given["account"].record<Account>();
  return link;
}

}  // namespace freshet::binding
