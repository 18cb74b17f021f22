#include "binding/river_setup.h"

#include <algorithm>
#include <cmath>

#include "binding/river_works.h"

namespace freshet::binding {
namespace {

using river::End;

// The tables of compound sections come first, so their spreads have the numbers of their layers.
std::vector<river::CellSetup> readCells(const Argument& cells, std::span<const Layer> layers,
                                        std::span<const river::Spread> spreads) {
  const std::vector<uint32_t> firsts = cells["firstLayer"].indices(layers.size());
  const std::vector<uint32_t> ends = cells["endLayer"].indices(layers.size() + 1, firsts.size());
  const auto column = [&](const char* key) { return cells[key].copy<double>(firsts.size()); };
  const auto bed = column("bed"), behind = column("behind"), ahead = column("ahead"), grain = column("grain");
  const auto contraction = column("contraction"), expansion = column("expansion");
  const auto optional = [&](const char* key) {
    return cells[key].given() ? column(key) : std::vector<double>(firsts.size());
  };
  const auto longerLeft = optional("longerLeft"), longerRight = optional("longerRight");
  std::vector<river::CellSetup> read;
  for (size_t i = 0; i < firsts.size(); i++) {
    if (ends[i] <= firsts[i]) throw cells["endLayer"].invalid("a layer at least for each cell");
    if (!(behind[i] >= 0 && ahead[i] >= 0 && behind[i] + ahead[i] > 0))
      throw cells["ahead"].invalid("lengths above 0");
    read.push_back({river::Table(layers.subspan(firsts[i], ends[i] - firsts[i]),
                                 ends[i] <= spreads.size() ? &spreads[firsts[i]] : nullptr),
                    bed[i], behind[i], ahead[i], grain[i], contraction[i], expansion[i], longerLeft[i],
                    longerRight[i]});
  }
  return read;
}

std::vector<river::Channel> readChannels(const Argument& given, size_t cells) {
  std::vector<river::Channel> channels;
  size_t first = 0;
  for (const uint32_t end : given.indices(cells + 1)) {
    if (end <= first) throw given.invalid("rising counts of cells");
    channels.push_back({first, end - size_t{1}});
    first = end;
  }
  if (first != cells || cells == 0) throw given.invalid("channels that hold all the cells");
  return channels;
}

// An end is twice its channel's number, plus one downstream.
End endOf(int64_t number) { return {static_cast<size_t>(number / 2), number % 2 == 1}; }

river::Junction readJunction(const Argument& given, int64_t ends) {
  river::Junction read;
  for (const Argument& branch : given["branches"].items()) {
    read.branches.push_back({endOf(branch["end"].integer(0, ends - 1)), branch["length"].finite(),
                             branch["cosine"].finite(), branch["contraction"].finite(),
                             branch["expansion"].finite(), branch["share"].finite()});
  }
  read.balance = choiceOf(given["balance"], river::JunctionBalance::Momentum);
  read.trunk = static_cast<size_t>(given["trunk"].integer(0, std::ssize(read.branches) - 1));
  return read;
}

void readBasins(const Argument& given, river::Setup& read) {
  const std::vector<Argument> basins = given.items();
  std::vector<size_t> starts{0};
  for (const Argument& basin : basins) {
    for (const Layer& layer : readRows<Layer>(basin["layers"])) read.basinLayers.push_back(layer);
    starts.push_back(read.basinLayers.size());
  }
  for (size_t k = 0; k < basins.size(); k++) {
    const river::Table table(std::span(read.basinLayers).subspan(starts[k], starts[k + 1] - starts[k]));
    read.basins.push_back({table, basins[k]["bed"].finite(), basins[k]["inflow"].series(),
                           basins[k]["account"].record<Account>(),
                           basins[k]["water"].record<river::Basin::Water>()});
    if (const Argument ground = basins[k]["groundwater"]; ground.given()) {
      read.basins[k].leakance = ground["leakance"].positive();
      read.basins[k].groundwater = ground["level"].series();
      read.basins[k].seepage = ground["account"].record<Account>();
    }
  }
}

void requireEachEndOnce(const river::Setup& read, const Argument& boundaries) {
  std::vector<int> uses(2 * read.channels.size());
  const auto use = [&](End end) { uses[2 * end.channel + (end.isDownstream ? 1 : 0)]++; };
  for (const river::Boundary& boundary : read.boundaries) use(boundary.end);
  for (const river::Junction& junction : read.junctions) std::ranges::for_each(junction.ends(), use);
  for (const river::InlineStructure& structure : read.structures) use(structure.above), use(structure.below);
  if (std::ranges::any_of(uses, [](int count) { return count != 1; }))
    throw boundaries.invalid("each end of a channel in one boundary, junction or structure");
}

}  // namespace

river::Setup readRiverSetup(const Argument& setup) {
  river::Setup read;
  read.layers = readRows<Layer>(setup["layers"]);
  if (setup["spreads"].given()) read.spreads = readRows<river::Spread>(setup["spreads"]);
  if (setup["frictionMean"].given())
    read.frictionMean = choiceOf(setup["frictionMean"], river::FrictionMean::Harmonic);
  read.cells = readCells(setup["cells"], read.layers, read.spreads);
  const size_t cells = read.cells.size();
  read.channels = readChannels(setup["channelEnds"], cells);
  const auto field = [&](const char* key) { return setup[key].view<double>(cells); };
  read.water = {field("area"), field("discharge"), field("depth"), field("passing"), field("maxDepth")};
  read.clock = setup["clock"].record<Clock>();
  read.simd = simdNamed(setup["simd"].text());
  read.seeksSteadyFlow = setup["seeksSteadyFlow"].given() && setup["seeksSteadyFlow"].boolean();
  if (setup["heldAt"].given()) read.heldAt = setup["heldAt"].finite();
  if (setup["basins"].given()) readBasins(setup["basins"], read);
  const size_t stores = cells + read.basins.size();
  const auto ends = static_cast<int64_t>(2 * read.channels.size());
  for (const Argument& boundary : setup["boundaries"].items()) {
    read.boundaries.push_back(
        {endOf(boundary["end"].integer(0, ends - 1)),
         static_cast<river::EndLaw>(boundary["law"].integer(0, static_cast<int>(river::EndLaw::MobileDam))),
         boundary["value"].series(), boundary["depth"].series(),
         boundary["dam"].given() ? readRiverStructure(boundary["dam"]) : Structure{},
         boundary["account"].record<Account>(), readPlace(boundary["basin"], stores),
         boundary["slope"].given() ? boundary["slope"].positive() : 0});
  }
  for (const Argument& junction : setup["junctions"].items())
    read.junctions.push_back(readJunction(junction, ends));
  for (const Argument& structure : setup["structures"].items()) {
    const int64_t above = structure["channel"].integer(0, ends / 2 - 2);
    read.structures.push_back({endOf(2 * above + 1),
                               endOf(2 * above + 2),
                               readRiverStructure(structure),
                               structure["sill"].series(),
                               structure["height"].series(),
                               read.cells[read.channels[static_cast<size_t>(above)].last].ahead,
                               structure["discharge"].record<double>(),
                               {},
                               {}});
    river::InlineStructure& added = read.structures.back();
    if (structure["pool"].given()) added.pool = structure["pool"].finite();
    if (!structure["crossing"].given()) continue;
    added.crossing = readInstallation(structure["crossing"], stores);
    added.distance = std::max(added.distance - added.structure.length / 2, 0.0);
  }
  for (const Argument& inflow : setup["inflows"].items()) {
    const std::vector<uint32_t> fed = inflow["cells"].indices(cells);
    read.inflows.push_back({fed, inflow["shares"].copy<double>(fed.size()), inflow["discharge"].series(),
                            inflow["account"].record<Account>(),
                            inflow["joins"].given() && inflow["joins"].boolean()});
  }
  if (setup["links"].given()) {
    for (const Argument& link : setup["links"].items()) read.links.push_back(readRiverLink(link, stores));
  }
  requireEachEndOnce(read, setup["boundaries"]);
  return read;
}

}  // namespace freshet::binding
