#pragma once

// From a cell's area and discharge to its depth, speeds and conveyance. Include a target from core/simd
// first.

#include "hydraulics/friction.h"

namespace freshet::FRESHET_TARGET::channel {

using river::Cells;
using V = Doubles;

constexpr size_t kPack = kLanes<V>;
// Keeps a quotient finite where a cell is dry.
constexpr double kTiny = 1e-30;
// Head and discharge peak at critical flow, so a control section would creep towards it ever more slowly.
// This slope by Froude number gives the peak a corner, which leaves it where it is.
constexpr double kCorner = 0.05;
// A control with floodplains has far more water to move, so its corner is sharper this near to critical flow.
constexpr double kSharpCorner = 0.4;
constexpr double kNearCritical = 0.05;

FRESHET_INLINE V all(double value) { return splat<V>(value); }
FRESHET_INLINE V positive(V a) { return max(a, V{}); }

template <class Read, size_t... kLane>
FRESHET_INLINE V eachLane(const Read& read, std::index_sequence<kLane...> /*lanes*/) {
  return V{read(kLane)...};
}

struct Field {
  const Layer* const* layers;
  double Layer::*member;

  FRESHET_INLINE double operator()(size_t lane) const { return layers[lane]->*member; }
};

FRESHET_INLINE V gather(const Layer* const* layers, double Layer::*member) {
  return eachLane(Field{layers, member}, std::make_index_sequence<kPack>{});
}

// The caller's arrays have no margin.
FRESHET_INLINE V readWater(std::span<double> values, size_t i) {
  if (i + kPack <= values.size()) return load(&values[i]);
  return loadLanes(&values[i], 0, static_cast<int>(values.size() - i), V{});
}

FRESHET_INLINE void writeWater(std::span<double> values, size_t i, V pack) {
  if (i + kPack <= values.size()) return store(&values[i], pack);
  storeLanes(&values[i], 0, static_cast<int>(values.size() - i), pack);
}

// The depth and the shape of the water.
FRESHET_INLINE void measureShape(Cells& cells, size_t i) {
  const Layer* const* layers = &cells.layers[i];
  const V area = load(cells.area + i);
  const V more = positive(area - gather(layers, &Layer::area));
  const V base = gather(layers, &Layer::width);
  const V width = sqrt(abs(base * base + 2.0 * gather(layers, &Layer::widening) * more));
  const V rise = 2.0 * more / (base + width + kTiny);
  const V depth = gather(layers, &Layer::depth) + rise;
  writeWater(cells.water.depth, i, depth);
  writeWater(cells.water.maxDepth, i, max(readWater(cells.water.maxDepth, i), depth));

  const auto isWet = greater(depth, all(kDryDepth));
  const V perimeter = gather(layers, &Layer::perimeter) + gather(layers, &Layer::lengthening) * rise;
  const V manning =
      max(gather(layers, &Layer::manning) + gather(layers, &Layer::roughening) * rise, all(1e-12));
  const V inverse = 1.0 / select(isWet, perimeter * manning * width, all(1));
  const V radius = select(isWet, area * (inverse * manning * width), all(1));
  const V perManning = inverse * perimeter * width;
  store(cells.depth + i, select(isWet, depth, V{}));
  store(cells.width + i, select(isWet, width, V{}));
  store(cells.celerity + i, select(isWet, sqrt(kGravity * area * (inverse * perimeter * manning)), V{}));
  store(cells.conveyance + i,
        select(isWet, area * perManning * (radius * radius) * powerMinusFourThirds(radius), V{}));
}

// The heads are those of a rectangle with the same mean depth and Froude number (Bélanger).
FRESHET_INLINE V measureFlow(Cells& cells, size_t i) {
  const V area = load(cells.carrying + i);
  const V celerity = load(cells.celerity + i);
  const auto isWet = greater(celerity, V{});
  const V discharge = load(cells.discharge + i) * select(isWet, all(1), V{});  // a NaN stays, to be found
  const V inverse = 1.0 / select(isWet, area * celerity, all(1));
  const V velocity = discharge * inverse * celerity;
  const V froude = abs(discharge) * inverse;
  const V squared = froude * froude;
  const V meanDepth = (1 / kGravity) * celerity * celerity;
  const V sequent = sqrt(0.25 + 2.0 * squared) - 0.5;
  const V step = abs(sequent - 1.0);
  store(cells.discharge + i, discharge);
  store(cells.velocity + i, velocity);
  store(cells.froude + i, froude);
  store(cells.impedance + i, select(isWet, meanDepth * inverse, all(1 / kTiny)));
  store(cells.jumpLoss + i, meanDepth * step * step * step / (4.0 * sequent + kTiny));
  V spare{};
  if (any(greater(froude, all(1)))) {
    const V fast = max(froude, all(1));
    spare = 1.0 + squared * (0.5 - 1.5 * powerMinusFourThirds(fast)) + kCorner * (fast - 1.0);
    spare = select(greater(froude, all(1)), meanDepth * spare, V{});
    if (cells.isCompound) spare += kSharpCorner * load(cells.depth + i) * min(fast - 1.0, all(kNearCritical));
  }
  store(cells.spareHead + i, spare);
  writeWater(cells.water.area, i, load(cells.area + i));
  writeWater(cells.water.discharge, i, discharge);
  const V fastest = select(isWet, max(celerity, gather(&cells.layers[i], &Layer::fastest)), V{});
  return (abs(velocity) + fastest) * load(cells.perLength + i);
}

inline void allowForViscosity(Cells& cells, size_t from, size_t to) {
  for (size_t i = from; i < std::min(to, cells.grains.size()); i++) {
    if (cells.depth[i] == 0) continue;
    const double radius = cells.area[i] / cells.layers[i]->perimeterAt(cells.depth[i]);
    cells.conveyance[i] *= river::viscousFactor(cells.grains[i], radius, cells.velocity[i]);
  }
}

// The tail of a film has nothing behind it, and so no gap that would bring it friction. After a step no water
// is left faster than friction allows on this slope.
constexpr double kSteepestFriction = 9;

template <bool kHasStepped>
FRESHET_INLINE double measureRange(Cells& cells, size_t from, size_t to) {
  from -= from % kPack;
  for (size_t i = from; i < to + (kPack - to % kPack) % kPack; i++)
    cells.layers[i] = cells.tables[i].find<&Layer::area>(cells.area[i], cells.layers[i]);
  for (size_t i = from; i < to; i += kPack) measureShape(cells, i);
  V rate{};
  V probe{};
  for (size_t i = from; i < to; i += kPack) {
    const V discharge = load(cells.discharge + i);
    probe += load(cells.area + i) + discharge;
    if constexpr (kHasStepped) {
      const V most = std::sqrt(kSteepestFriction) * load(cells.conveyance + i);
      store(cells.discharge + i, clamp(discharge, -most, most) + 0.0 * discharge);
    }
  }
  if (cells.isCompound) river::allowForFloodplains(cells, from, to + (kPack - to % kPack) % kPack);
  for (size_t i = from; i < to; i += kPack) rate = max(rate, measureFlow(cells, i));
  allowForViscosity(cells, from, to + (kPack - to % kPack) % kPack);
  double highest = 0;
  for (int lane = 0; lane < kLanes<V>; lane++) {
    if (!std::isfinite(laneOf(probe, lane))) return std::nan("");
    highest = std::max(highest, laneOf(rate, lane));
  }
  return highest;
}

inline double measure(Cells& cells, size_t from, size_t to) { return measureRange<false>(cells, from, to); }

}  // namespace freshet::FRESHET_TARGET::channel
