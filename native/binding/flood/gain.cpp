#include "flood/features/gain/gain.h"

#include <algorithm>
#include <numeric>

#include "binding/flood/features.h"

namespace freshet::binding {
namespace {

flood::RainSetup readRain(const Argument& rain, const FloodModel& model) {
  flood::RainSetup setup{rain["rate"].series(), {}, {}, {}, {}};
  if (!rain["frames"].given()) return setup;
  const size_t cells = model.fields().count();
  const size_t columns = model.lattice() ? static_cast<size_t>(model.lattice()->nx) : cells;
  setup.columnOffsets = rain["columnOffsets"].copy<uint32_t>(columns);
  setup.rowOffsets = rain["rowOffsets"].copy<uint32_t>(cells / columns);
  const size_t last = size_t{std::ranges::max(setup.columnOffsets)} + std::ranges::max(setup.rowOffsets);
  for (const Argument& frame : rain["frames"].items()) {
    setup.frames.push_back(frame.reals());
    if (setup.frames.back().size() <= last) throw frame.invalid("an element for every offset");
  }
  if (rain["frameOfKnot"].given()) {
    setup.frameOfKnot = rain["frameOfKnot"].indices(setup.frames.size(), setup.rate.knots());
    return setup;
  }
  if (setup.frames.size() != setup.rate.knots()) throw rain["frames"].invalid("one frame for each time");
  setup.frameOfKnot.resize(setup.frames.size());
  std::iota(setup.frameOfKnot.begin(), setup.frameOfKnot.end(), 0);
  return setup;
}

flood::Soil readSoil(const Argument& given, const FloodModel& model) {
  const auto read = [&](const char* key) {
    const Parameter parameter = given[key].given() ? model.groundParameter(given[key]) : Parameter();
    if (parameter.uniform < 0) throw given[key].invalid("at least 0");
    return parameter;
  };
  flood::Soil soil{.conductivity = read("conductivity"),
                   .storage = read("storage"),
                   .excess = read("excess"),
                   .decay = read("decay"),
                   .initialLoss = read("initialLoss"),
                   .abstraction = read("abstraction"),
                   .retention = read("retention"),
                   .capacity = read("capacity"),
                   .sealed = read("sealed"),
                   .soaked = {},
                   .spent = {}};
  const size_t count = model.fields().count() * (model.terrain() != nullptr ? flood::subgrid::kSteps : 1);
  const std::array remembering{soil.storage, soil.excess, soil.initialLoss, soil.retention, soil.capacity};
  if (std::ranges::any_of(remembering, flood::Soil::acts)) soil.soaked = given["soaked"].view<double>(count);
  if (flood::Soil::acts(soil.excess)) soil.spent = given["spent"].view<double>(count);
  return soil;
}

}  // namespace

void addGain(const Argument& part, FloodModel& model) {
  flood::GainSetup setup;
  if (part["rain"].given()) setup.rain = readRain(part["rain"], model);
  if (part["soil"].given()) setup.soil = readSoil(part["soil"], model);
  setup.roofs = part["roofs"].given() ? model.groundField(part["roofs"]) : RealArray();
  setup.account = part["account"].record<Account>();
  std::vector<flood::Gain*> added;
  for (const auto& place : model.stepper().eachBlock()) added.push_back(&place.add<flood::Gain>(setup));
  if (!part["rainUntil"].given()) return;
  model.solver().pauseShortOf(part["rainUntil"].number());
  model.onChange("gain",
                 [added, rain = std::move(setup.rain)](const Argument& changed, const FloodModel& now) {
                   now.solver().pauseShortOf(changed["rainUntil"].number());
                   for (flood::Gain* gain : added) gain->takeUp(rain);
                 });
}

}  // namespace freshet::binding
