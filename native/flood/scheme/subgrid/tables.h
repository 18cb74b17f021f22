#pragma once

// What the tables of subgrid terrain say of a pack of cells.

#include "flood/scheme/resistance.h"
#include "hydraulics/friction.h"

namespace freshet::FRESHET_TARGET {

namespace subgrid = flood::subgrid;

template <class V>
struct Storage {
  V offset;     // the greatest depth less the mean one
  V steepness;  // 1 / the wet share
};

// Per width of the face.
template <class V>
struct WetSection {
  V area, width;
};

// Those of a row of a strip, or of a tile.
template <class Real, int kStride>
struct Tables {
  using V = Pack<Real>;
  const Real* start;

  FRESHET_INLINE V get(int plane, int i) const { return load(start + (plane * kStride + i)); }

  FRESHET_INLINE Storage<V> storage(int i, V depth) const {
    Storage<V> least{splat<V>(1e30), splat<V>(1)};
    for (int k = 0; k < subgrid::kSteps; k++) {
      const V steepness = get(subgrid::kSteepness + k, i);
      const V offset = mulAdd(steepness - 1.0F, depth, get(subgrid::kIntercept + k, i));
      least = {min(least.offset, offset), select(greater(least.offset, offset), steepness, least.steepness)};
    }
    return least;
  }

  FRESHET_INLINE WetSection<V> section(int sills, int i, V level) const {
    WetSection<V> wet{};
    for (int k = 0; k < subgrid::kSteps; k++) {
      const V depth = level - get(sills + k, i);
      const V share = select(greater(depth, V{}), get(sills + subgrid::kSteps + k, i), V{});
      wet = {mulAdd(share, depth, wet.area), wet.width + share};
    }
    return wet;
  }

  // The rise of the ground across a cell, along one axis.
  FRESHET_INLINE V trend(int plane, int i) const {
    const V x = get(subgrid::kTrendX, i), y = get(subgrid::kTrendY, i);
    return 2.0F * get(plane, i) * reciprocal(x * x + y * y + 1e-12F);
  }

  // As `Ground::shiftOf`.
  FRESHET_INLINE std::array<V, 2> shift(int i, V depth, V greatest, V sizeX, V sizeY, V furthest) const {
    const V x = trend(subgrid::kTrendX, i), y = trend(subgrid::kTrendY, i);
    const V mean = min(get(subgrid::kIntercept + subgrid::kSteps - 1, i), furthest * (abs(x) + abs(y)));
    const V lift =
        max(mulAdd(get(subgrid::kSteepness + subgrid::kSteps - 1, i), depth, mean) - greatest, V{});
    const V east = x * reciprocal(sizeX), north = y * reciprocal(sizeY);
    const V share =
        -min(lift, furthest * (abs(x) + abs(y))) * reciprocal(east * east + north * north + 1e-20F);
    return {share * east, share * north};
  }

  // The surface rises by `x` and `y` over half a cell. As far as it follows the ground, water runs as a
  // sheet, and does not gather in the lowest corner.
  FRESHET_INLINE V drag(int i, V depth, V x, V y) const {
    const V one = splat<V>(1);
    const V place = splat<V>(subgrid::kSteps - 1) *
                    roughRoot(depth * reciprocal(depth + get(subgrid::kScale, i) + 1e-20F));
    V level = get(subgrid::kLevelDrag, i), tilted = get(subgrid::kTiltedDrag, i);
    for (int k = 1; k < subgrid::kSteps; k++) {
      const V share = clamp(place - splat<V>(k - 1), V{}, one);
      level = mulAdd(share, get(subgrid::kLevelDrag + k, i), level);
      tilted = mulAdd(share, get(subgrid::kTiltedDrag + k, i), tilted);
    }
    const V fall = x * get(subgrid::kTrendX, i) + y * get(subgrid::kTrendY, i);
    const V follows = clamp(3.0F * fall - 0.25F, V{}, one);
    return level + follows * (tilted - level);
  }

  // The share of a discharge that is left after a step. All laws are those of a sheet that runs as fast.
  FRESHET_INLINE V keptUnderFriction(const Resistance& resistance, int i, V depth, V discharge, V factor,
                                     V sizeX, V sizeY, Real step) const {
    const V roughness = get(subgrid::kRoughness, i);
    if (resistance.isManningAlone())
      return keptUnderDrag(manningDrag(depth, factor * roughness, splat<V>(step)),
                           discharge * reciprocal(depth));
    const V x = trend(subgrid::kTrendX, i) / sizeX, y = trend(subgrid::kTrendY, i) / sizeY;
    const V deeper = 1.0F / max(factor * root(factor), splat<V>(1e-6));
    return keptUnder(resistance, deeper * depth, deeper * discharge, roughness, root(1.0F + x * x + y * y),
                     step);
  }
};

}  // namespace freshet::FRESHET_TARGET
