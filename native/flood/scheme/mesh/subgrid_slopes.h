#pragma once

// The surroundings of polygons on subgrid terrain, as those of squares: along x and y, a change behind and
// one ahead. A neighbour that lies askew counts with what the plane through all of them explains of that.

#include "flood/scheme/mesh/subgrid_columns.h"

namespace freshet::FRESHET_TARGET {

// Of the cells beyond: depth, the two velocities, the greatest depth and the bed.
template <class Real>
using Beyond = Gathered<Real, 5>;

// Notes the step of the level and the wet section of each side. Both cells of one find the same.
template <class Real>
FRESHET_INLINE void measureSides(const SubgridColumns<Real>& c, const TileSpan& tile, TileTables<Real> tables,
                                 const Beyond<Real>& beyond, int i) {
  using V = Pack<Real>;
  const V zero{}, h = load(c.h + tile.cell + i), greatest = load(c.greatest + tile.cell + i);
  for (int side = 0; side < tile.sides; side++) {
    const size_t slot = tile.slotOf(side, i);
    const V rise =
        (beyond.get(4, side, i) - load(c.bed + tile.cell + i)) + (beyond.get(3, side, i) - greatest);
    const V step = select(isNan(rise), zero, rise), sign = load(c.sign + slot);
    const V next = beyond.get(0, side, i);
    const auto isLeft = greater(sign, zero);
    const V left = select(isLeft, h, next), right = select(isLeft, next, h);
    const auto isFed = greater(select(greater(zero, sign * step), left, right), zero);
    const V level = select(isLeft, greatest, beyond.get(3, side, i)) + max(sign * step, zero);
    const WetSection<V> wet =
        any(isFed) ? tables.section(subgrid::sillsOf(side), i, select(isFed, level, splat<V>(-1)))
                   : WetSection<V>{};
    store(c.levelStep + slot, step);
    store(c.area + slot, wet.area);
    store(c.width + slot, wet.width);
  }
}

// Of one quantity, per metre.
template <class V>
struct Surroundings {
  V x{}, y{};
  V west{}, east{}, south{}, north{};

  // The weights of a side in each of the four.
  struct Weights {
    V west, east, south, north;
  };

  FRESHET_INLINE void addToPlane(V change, V weightX, V weightY) {
    x += change * weightX, y += change * weightY;
  }
  FRESHET_INLINE void add(V change, V nextX, V nextY, V perX, V perY, const Weights& weights) {
    const V rest = change - x * nextX - y * nextY, alongX = x + rest * perX, alongY = y + rest * perY;
    west += weights.west * alongX, east += weights.east * alongX;
    south += weights.south * alongY, north += weights.north * alongY;
  }
};

template <class V>
struct Lines {
  Line<V> x, y;
};

template <class Real>
FRESHET_INLINE Lines<Pack<Real>> linesOf(const SubgridColumns<Real>& c, const TileSpan& tile,
                                         TileTables<Real> tables, const Beyond<Real>& beyond, int i,
                                         Real limit) {
  using V = Pack<Real>;
  const size_t cell = tile.cell + i;
  const V zero{}, h0 = load(c.h + cell), u0 = load(c.u + cell), v0 = load(c.v + cell);
  Surroundings<V> h, level, u, v;
  V shallowest = h0;
  for (int side = 0; side < tile.sides; side++) {
    const size_t slot = tile.slotOf(side, i);
    const V open = opennessOf(load(c.area + slot), h0);
    const V x = open * load(c.weightX + slot), y = open * load(c.weightY + slot);
    h.addToPlane(beyond.get(0, side, i) - h0, x, y);
    level.addToPlane(load(c.levelStep + slot), x, y);
    u.addToPlane(beyond.get(1, side, i) - u0, x, y);
    v.addToPlane(beyond.get(2, side, i) - v0, x, y);
    shallowest = min(shallowest, select(greater(load(c.kind + slot), zero), zero, beyond.get(0, side, i)));
  }
  typename Surroundings<V>::Weights opens{};
  for (int side = 0; side < tile.sides; side++) {
    const size_t slot = tile.slotOf(side, i);
    const V open = opennessOf(load(c.area + slot), h0);
    const V x = open * load(c.shareX + slot), y = open * load(c.shareY + slot);
    const typename Surroundings<V>::Weights own{max(-x, zero), max(x, zero), max(-y, zero), max(y, zero)};
    opens = {opens.west + own.west, opens.east + own.east, opens.south + own.south, opens.north + own.north};
    const V outwards = load(c.sign + slot) * load(c.perDistance + slot);
    const V perX = outwards * load(c.normalX + slot), perY = outwards * load(c.normalY + slot);
    const V nextX = load(c.nextX + slot), nextY = load(c.nextY + slot);
    h.add(beyond.get(0, side, i) - h0, nextX, nextY, perX, perY, own);
    level.add(load(c.levelStep + slot), nextX, nextY, perX, perY, own);
    u.add(beyond.get(1, side, i) - u0, nextX, nextY, perX, perY, own);
    v.add(beyond.get(2, side, i) - v0, nextX, nextY, perX, perY, own);
  }
  const V dx = load(c.sizeX + cell), dy = load(c.sizeY + cell), theta = splat<V>(limit);
  Lines<V> lines{{{dx * h.west, dx * (level.west - h.west), dx * u.west, dx * v.west},
                  {dx * h.east, dx * (level.east - h.east), dx * u.east, dx * v.east},
                  theta,
                  zero,
                  shallowest,
                  zero},
                 {{dy * h.south, dy * (level.south - h.south), dy * v.south, dy * u.south},
                  {dy * h.north, dy * (level.north - h.north), dy * v.north, dy * u.north},
                  theta,
                  zero,
                  shallowest,
                  zero}};
  const V steepness = load(c.steepness + cell);
  closeLine(lines.x, opens.west, opens.east, tables.trend(subgrid::kTrendX, i), steepness);
  closeLine(lines.y, opens.south, opens.north, tables.trend(subgrid::kTrendY, i), steepness);
  return lines;
}

}  // namespace freshet::FRESHET_TARGET
