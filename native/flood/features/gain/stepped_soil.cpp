#include "flood/features/gain/stepped_soil.h"

#include <algorithm>

namespace freshet::flood {
namespace {

using subgrid::kSteps;

// The share of a pixel that can take any water. Ground with no law of loss is as good as sealed.
double openShareOf(const Soil& soil, size_t place) {
  const bool takes = soil.conductivity[place] > 0 || soil.excess[place] > 0 || soil.initialLoss[place] > 0 ||
                     soil.retention[place] > 0;
  return takes ? 1 - soil.sealed[place] : 0;
}

}  // namespace

SteppedSoil::SteppedSoil(const Block& cells, const Soil& byPixel)
    : cells_(cells),
      ground_(cells.terrain->ground),
      depths_(cells.newField()),
      shares_(cells.newField()),
      gains_(cells.newField()) {
  if (!cells.lattice()) areas_ = cells.newField();
  const bool varies =
      std::ranges::any_of(kSoilParameters, [&](auto parameter) { return bool{(byPixel.*parameter).values}; });
  for (size_t k = 0; k < kSteps; k++) {
    Soil& step = steps_[k] = byPixel;
    for (std::span<double>* taken : {&step.soaked, &step.spent}) {
      if (!taken->empty()) *taken = taken->subspan(k * cells.count(), cells.count());
    }
    for (const auto parameter : kSoilParameters) {
      if ((byPixel.*parameter).values || (varies && parameter == &Soil::sealed))
        (step.*parameter).values = means_.emplace_back(cells.newField()).view();
    }
  }
  for (size_t cell = 0; varies && cell < cells.count(); cell++) takeMeans(byPixel, cell);
}

void SteppedSoil::takeMeans(const Soil& byPixel, size_t cell) const {
  std::vector<std::pair<double, size_t>> pixels;
  ground_.forEachPixel(cell, [&](subgrid::Pixel pixel) {
    pixels.emplace_back(ground_.pixelBed[ground_.placeOf(pixel)], ground_.placeOf(pixel));
  });
  std::ranges::sort(pixels);
  for (size_t k = 0, from = 0; k < kSteps && from < pixels.size(); k++) {
    const double upTo =
        1 / (ground_.entry(cell, subgrid::kSteepness + static_cast<int>(k)) * ground_.pixelShare(cell));
    const size_t to = std::clamp<size_t>(std::lround(upTo), from + 1, pixels.size());
    double open = 0;
    std::array<double, kSoilParameters.size()> sums{};
    for (const auto& [height, place] : std::span(pixels).subspan(from, to - from)) {
      const double share = openShareOf(byPixel, place);
      open += share;
      for (size_t n = 0; n < sums.size(); n++) sums[n] += share * (byPixel.*kSoilParameters[n])[place];
    }
    // Steps that have no share yet may get one when the ground moves.
    for (const Soil& step : std::span(steps_).subspan(k)) {
      for (size_t n = 0; n < sums.size(); n++) {
        if (const RealArray& means = (step.*kSoilParameters[n]).values)
          means.set(cell, open > 0 ? sums[n] / open : 0);
      }
      step.sealed.values.set(cell, 1 - open / static_cast<double>(to - from));
    }
    from = to;
  }
}

template <class Real>
GainVolumes SteppedSoil::fillRun(Shower shower, size_t first, size_t count) const {
  constexpr size_t kLongestRun = std::max(kStripColumns, kTileCells);
  const Real* tables = ground_.tables.as<Real>() + ground_.placeInTables(first);
  const auto planeOf = [&](int plane) { return tables + plane * ground_.stride(); };
  const Real* means = shower.depth.as<Real>() + first;
  Real *total = shower.gain.as<Real>() + first, *depths = depths_.as<Real>() + first;
  Real *shares = shares_.as<Real>() + first, *gains = gains_.as<Real>() + first;
  const auto least = static_cast<Real>(shower.leastDepth);
  // Over the steps so far: their share of the plan, and the water that they hold.
  std::array<Real, kLongestRun> greatest, wet{}, held{};
  greatest.fill(INFINITY);
  for (int k = 0; k < kSteps; k++) {
    const Real *intercept = planeOf(subgrid::kIntercept + k), *steepness = planeOf(subgrid::kSteepness + k);
    for (size_t i = 0; i < count; i++)
      greatest[i] = std::min(greatest[i], intercept[i] + steepness[i] * means[i]);
  }
  std::fill_n(total, count, 0);
  shower.depth = depths_.view();
  shower.gain = gains_.view();
  const Real* areas = shower.areas ? shower.areas.as<Real>() + first : nullptr;
  shower.areas = areas != nullptr ? areas_.view() : shares_.view();
  GainVolumes sum;
  for (int k = 0; k < kSteps; k++) {
    const Real *intercept = planeOf(subgrid::kIntercept + k), *steepness = planeOf(subgrid::kSteepness + k);
    for (size_t i = 0; i < count; i++) {
      const Real upTo = 1 / steepness[i], share = upTo - wet[i];
      const Real water = std::max(std::min(upTo * (greatest[i] - intercept[i]), means[i]), held[i]);
      const bool counts = (means[i] > least) & (share > 0);
      const Real depth = (water - held[i]) / share;
      shares[i] = counts ? share : 0;
      depths[i] = counts ? depth : least;
      wet[i] = upTo;
      held[i] = water;
    }
    for (size_t i = 0; areas != nullptr && i < count; i++)
      areas_.as<Real>()[first + i] = shares[i] * areas[i];
    const GainVolumes own = soak(cells_.numerics.simd, steps_[k], shower, first, first + count);
    sum = {sum.rain + own.rain, sum.soaked + own.soaked};
    for (size_t i = 0; i < count; i++) total[i] += shares[i] * gains[i];
  }
  return sum;
}

GainVolumes SteppedSoil::fill(const Shower& shower, size_t first, size_t end) const {
  GainVolumes sum;
  for (size_t count = 0; first < end; first += count) {
    count = std::min(ground_.runFrom(first), end - first);
    const GainVolumes own =
        cells_.bed.isFloat64() ? fillRun<double>(shower, first, count) : fillRun<float>(shower, first, count);
    sum = {sum.rain + own.rain, sum.soaked + own.soaked};
  }
  return sum;
}

}  // namespace freshet::flood
