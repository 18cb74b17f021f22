#include "binding/flood_setup.h"

#include <algorithm>
#include <cmath>

namespace freshet::binding {
namespace {

using flood::Patch;

constexpr int64_t kLongestSide = 1 << 28;
constexpr int64_t kMostThreads = 1024;

// One value per cell, of the same type as the bed.
RealArray field(const Argument& values, const Patch& patch) {
  if (patch.bed.isFloat64()) return RealArray(values.view<double>(patch.cells()));
  return RealArray(values.view<float>(patch.cells()));
}

Patch readPatch(const Argument& setup) {
  Patch patch;
  patch.nx = static_cast<int>(setup["nx"].integer(1, kLongestSide));
  patch.ny = static_cast<int>(setup["ny"].integer(1, kLongestSide));
  patch.dx = setup["dx"].positive();
  patch.dy = setup["dy"].positive();
  patch.bed = setup["bed"].reals(patch.cells());
  patch.roughness = setup["roughness"].parameter(patch.cells());
  if (patch.roughness.values) patch.roughness.values = field(setup["roughness"], patch);
  patch.depth = field(setup["depth"], patch);
  patch.remainder = field(setup["remainder"], patch);
  patch.qx = field(setup["qx"], patch);
  patch.qy = field(setup["qy"], patch);
  patch.maxDepth = field(setup["maxDepth"], patch);
  return patch;
}

std::vector<uint32_t> someCells(const Argument& list, const Patch& patch) {
  std::vector<uint32_t> cells = list.indices(patch.cells());
  const auto isWall = [&](uint32_t cell) { return std::isnan(patch.bed[cell]); };
  if (cells.empty() || std::any_of(cells.begin(), cells.end(), isWall))
    throw list.invalid("cells of the model");
  return cells;
}

flood::BoundarySetup readBoundary(const Argument& boundary, const Patch& patch) {
  const auto law = static_cast<BoundaryLaw>(boundary["law"].integer(0, static_cast<int>(BoundaryLaw::Free)));
  const std::vector<uint32_t> cells = someCells(boundary["cells"], patch);
  const std::vector<uint32_t> sides = boundary["sides"].indices(4, cells.size());
  const std::vector<double> cosines = boundary["cosines"].copy<double>(cells.size());
  const std::vector<double> skews = boundary["skews"].copy<double>(cells.size());
  std::vector<flood::BoundaryFace> faces;
  for (size_t k = 0; k < cells.size(); k++) {
    faces.push_back({cells[k], static_cast<flood::Side>(sides[k]), cosines[k], skews[k]});
  }
  return {law, std::move(faces), boundary["value"].series(), boundary["depth"].series(),
          boundary["account"].record<Account>()};
}

flood::SectionSetup readSection(const Argument& section, const Patch& patch) {
  const std::vector<uint32_t> cells = someCells(section["cells"], patch);
  const std::vector<uint32_t> sides = section["sides"].indices(4, cells.size());
  const std::vector<double> signs = section["signs"].copy<double>(cells.size());
  flood::SectionSetup setup{{}, section["crossing"].record<flood::Crossing>()};
  for (size_t k = 0; k < cells.size(); k++) {
    setup.faces.push_back({cells[k], static_cast<flood::Side>(sides[k]), signs[k]});
  }
  return setup;
}

flood::Hazards readHazards(const Argument& maps, const Patch& patch) {
  if (!maps.given()) return {};
  const auto optional = [&](const char* key) {
    return maps[key].given() ? field(maps[key], patch) : RealArray();
  };
  return {maps["wetDepth"].positive(),
          field(maps["lastWet"], patch),
          optional("arrival"),
          optional("wetSeconds"),
          optional("timeOfMax"),
          optional("speedSquared"),
          optional("dischargeSquared"),
          optional("level"),
          optional("head")};
}

flood::RainSetup readRain(const Argument& rain, const Patch& patch) {
  flood::RainSetup setup{rain["rate"].series(), {}, {}, {}};
  if (!rain["frames"].given()) return setup;
  setup.columnOffsets = rain["columnOffsets"].copy<uint32_t>(static_cast<size_t>(patch.nx));
  setup.rowOffsets = rain["rowOffsets"].copy<uint32_t>(static_cast<size_t>(patch.ny));
  const size_t last = size_t{std::ranges::max(setup.columnOffsets)} + std::ranges::max(setup.rowOffsets);
  for (const Argument& frame : rain["frames"].items()) {
    setup.frames.push_back(frame.reals());
    if (setup.frames.back().size() <= last) throw frame.invalid("an element for every offset");
  }
  if (setup.frames.size() != setup.rate.knots()) throw rain["frames"].invalid("one frame for each time");
  return setup;
}

flood::GainSetup readGain(const Argument& gain, const Patch& patch) {
  flood::GainSetup setup;
  if (gain["rain"].given()) setup.rain = readRain(gain["rain"], patch);
  if (const Argument soil = gain["soil"]; soil.given()) {
    setup.soil.conductivity = soil["conductivity"].parameter(patch.cells());
    if (setup.soil.conductivity.uniform < 0) throw soil["conductivity"].invalid("at least 0");
    if (soil["storage"].given()) {
      setup.soil.storage = soil["storage"].parameter(patch.cells());
      setup.soil.soaked = soil["soaked"].view<double>(patch.cells());
    }
  }
  if (flood::Gain::needsScratch(setup)) setup.scratch = field(gain["scratch"], patch);
  setup.account = gain["account"].record<Account>();
  return setup;
}

}  // namespace

flood::Setup readFloodSetup(const Argument& setup) {
  flood::Setup read;
  read.patch = readPatch(setup);
  read.clock = setup["clock"].record<Clock>();
  read.order = static_cast<int>(setup["order"].integer(1, 2));
  read.threads = static_cast<int>(setup["threads"].integer(1, kMostThreads));
  read.simd = simdNamed(setup["simd"].text());
  for (const Argument& boundary : setup["boundaries"].items()) {
    read.boundaries.push_back(readBoundary(boundary, read.patch));
  }
  for (const Argument& inflow : setup["inflows"].items()) {
    read.inflows.push_back({someCells(inflow["cells"], read.patch), inflow["discharge"].series(),
                            inflow["account"].record<Account>()});
  }
  for (const Argument& section : setup["sections"].items())
    read.sections.push_back(readSection(section, read.patch));
  read.hazards = readHazards(setup["hazards"], read.patch);
  read.gain = readGain(setup["gain"], read.patch);
  read.gauges.cells = setup["gauges"]["cells"].indices(read.patch.cells());
  if (setup["gauges"]["interval"].given()) read.gauges.interval = setup["gauges"]["interval"].positive();
  return read;
}

}  // namespace freshet::binding
