#pragma once

// The surroundings of polygons on subgrid terrain, as those of squares: along x and y, a change behind and
// one ahead. A neighbour that lies askew counts with what the plane through all of them explains of that.

#include "flood/scheme/mesh/subgrid_columns.h"

namespace freshet::FRESHET_TARGET {

// Of the cells beyond: depth, the two velocities, the greatest depth, the bed, and the two shifts.
template <class Real>
using Beyond = Gathered<Real, 7>;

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

// A plane by least squares. Neighbours that lie in one line give the slope along it.
template <class V>
struct PlaneFit {
  V xx{}, xy{}, yy{};

  FRESHET_INLINE void add(V weight, V x, V y) {
    xx += weight * x * x, xy += weight * x * y, yy += weight * y * y;
  }
  // From the sums of weight × change × offset.
  FRESHET_INLINE void solve(V& x, V& y) const {
    const V more = max(0.1F * (xx + yy) - (xx * yy - xy * xy) * reciprocal(xx + yy + 1e-12F), V{}) + 1e-6F;
    const V a = xx + more, b = yy + more, scale = reciprocal(a * b - xy * xy), sumX = x;
    x = scale * (b * sumX - xy * y);
    y = scale * (a * y - xy * sumX);
  }
};

template <class V>
struct Compass {
  V west{}, east{}, south{}, north{};
};

// Of one quantity. Slopes are per metre.
template <class V>
struct Surroundings {
  V x{}, y{};
  Compass<V> sums;
  V least{}, most{};  // of the changes to the centres beyond

  FRESHET_INLINE void addToPlane(V change, V weightX, V weightY) {
    x += change * weightX, y += change * weightY;
  }
  FRESHET_INLINE void add(V change, V open, V nextX, V nextY, V perX, V perY, const Compass<V>& weights) {
    const V rest = change - x * nextX - y * nextY, alongX = x + rest * perX, alongY = y + rest * perY;
    sums.west += weights.west * alongX, sums.east += weights.east * alongX;
    sums.south += weights.south * alongY, sums.north += weights.north * alongY;
    least = min(least, open * change), most = max(most, open * change);
  }
};

// Of a quantity's changes to the cells beyond.
template <class V>
struct Extremes {
  V least, most;
};

template <class V>
struct Lines {
  Line<V> x, y;
  Extremes<V> h, level, u, v;
};

template <class Real>
FRESHET_INLINE Lines<Pack<Real>> linesOf(const SubgridColumns<Real>& c, const TileSpan& tile,
                                         TileTables<Real> tables, const Beyond<Real>& beyond, int i,
                                         Real limit) {
  using V = Pack<Real>;
  const size_t cell = tile.cell + i;
  const V zero{}, one = splat<V>(1), h0 = load(c.h + cell), u0 = load(c.u + cell), v0 = load(c.v + cell);
  const V shiftX = load(c.shiftX + cell), shiftY = load(c.shiftY + cell);
  const V perDepth = 2.0F * reciprocal(max(h0, splat<V>(kDryDepth)));
  Surroundings<V> h, level, u, v;
  PlaneFit<V> ofCentres, ofLevels;
  V shallowest = h0;
  for (int side = 0; side < tile.sides; side++) {
    const size_t slot = tile.slotOf(side, i);
    const V x = load(c.nextX + slot), y = load(c.nextY + slot), near = load(c.perDistance + slot);
    const V weight = min(load(c.area + slot) * perDepth, one) * near * near;
    const V differs = load(c.differs + slot);
    const V east = x + differs * (beyond.get(5, side, i) - shiftX),
            north = y + differs * (beyond.get(6, side, i) - shiftY);
    ofCentres.add(weight, x, y);
    ofLevels.add(weight, east, north);
    h.addToPlane(beyond.get(0, side, i) - h0, weight * x, weight * y);
    level.addToPlane(load(c.levelStep + slot), weight * east, weight * north);
    u.addToPlane(beyond.get(1, side, i) - u0, weight * x, weight * y);
    v.addToPlane(beyond.get(2, side, i) - v0, weight * x, weight * y);
    shallowest = min(shallowest, select(greater(load(c.kind + slot), zero), zero, beyond.get(0, side, i)));
  }
  ofCentres.solve(h.x, h.y), ofLevels.solve(level.x, level.y), ofCentres.solve(u.x, u.y),
      ofCentres.solve(v.x, v.y);
  Compass<V> opens;
  for (int side = 0; side < tile.sides; side++) {
    const size_t slot = tile.slotOf(side, i);
    const V wide = load(c.area + slot) * perDepth, open = min(wide, one);
    const V x = min(wide, splat<V>(4)) * load(c.shareX + slot),
            y = min(wide, splat<V>(4)) * load(c.shareY + slot);
    const Compass<V> own{max(-x, zero), max(x, zero), max(-y, zero), max(y, zero)};
    opens = {opens.west + own.west, opens.east + own.east, opens.south + own.south, opens.north + own.north};
    const V outwards = load(c.sign + slot) * load(c.perDistance + slot);
    const V perX = outwards * load(c.normalX + slot), perY = outwards * load(c.normalY + slot);
    const V nextX = load(c.nextX + slot), nextY = load(c.nextY + slot);
    const V shifted =
        level.x * (beyond.get(5, side, i) - shiftX) + level.y * (beyond.get(6, side, i) - shiftY);
    h.add(beyond.get(0, side, i) - h0, open, nextX, nextY, perX, perY, own);
    level.add(load(c.levelStep + slot) - load(c.differs + slot) * shifted, open, nextX, nextY, perX, perY,
              own);
    u.add(beyond.get(1, side, i) - u0, open, nextX, nextY, perX, perY, own);
    v.add(beyond.get(2, side, i) - v0, open, nextX, nextY, perX, perY, own);
  }
  const V dx = load(c.sizeX + cell), dy = load(c.sizeY + cell), theta = splat<V>(limit);
  const Compass<V> by{dx * reciprocal(max(opens.west, one)), dx * reciprocal(max(opens.east, one)),
                      dy * reciprocal(max(opens.south, one)), dy * reciprocal(max(opens.north, one))};
  Lines<V> lines{{{by.west * h.sums.west, by.west * (level.sums.west - h.sums.west), by.west * u.sums.west,
                   by.west * v.sums.west},
                  {by.east * h.sums.east, by.east * (level.sums.east - h.sums.east), by.east * u.sums.east,
                   by.east * v.sums.east},
                  theta,
                  zero,
                  shallowest,
                  zero},
                 {{by.south * h.sums.south, by.south * (level.sums.south - h.sums.south),
                   by.south * v.sums.south, by.south * u.sums.south},
                  {by.north * h.sums.north, by.north * (level.sums.north - h.sums.north),
                   by.north * v.sums.north, by.north * u.sums.north},
                  theta,
                  zero,
                  shallowest,
                  zero},
                 {h.least, h.most},
                 {level.least, level.most},
                 {u.least, u.most},
                 {v.least, v.most}};
  const V steepness = load(c.steepness + cell);
  const V east = tables.trend(subgrid::kTrendX, i), north = tables.trend(subgrid::kTrendY, i);
  closeLine(lines.x, min(opens.west, one), min(opens.east, one), east, steepness);
  closeLine(lines.y, min(opens.south, one), min(opens.north, one), north, steepness);
  // As far as the surface follows the ground, it may go on so where there is no neighbour.
  const V follows = abs(minmod(dx * level.x, east)) + abs(minmod(dy * level.y, north));
  lines.level = {lines.level.least - 0.7F * follows, lines.level.most + 0.7F * follows};
  return lines;
}

// On polygons that are no rectangles, slopes that are limited along each axis may still overshoot. As after
// Barth and Jespersen (1989), no side may go more than a share of the way to the highest or lowest cell
// around. `x` and `y` are changes over half the cell's size.
template <class Real, class V>
FRESHET_INLINE void keepWithin(const SubgridColumns<Real>& c, const TileSpan& tile, int i, Extremes<V> around,
                               V share, V& x, V& y) {
  const V east = 2.0F * x * reciprocal(load(c.sizeX + tile.cell + i));
  const V north = 2.0F * y * reciprocal(load(c.sizeY + tile.cell + i));
  V lowest = splat<V>(-1e-20), highest = splat<V>(1e-20);
  for (int side = 0; side < tile.sides; side++) {
    const size_t slot = tile.slotOf(side, i);
    const V change = east * load(c.toX + slot) + north * load(c.toY + slot);
    lowest = min(lowest, change), highest = max(highest, change);
  }
  const V kept =
      min(share * min(around.most * reciprocal(highest), around.least * reciprocal(lowest)), splat<V>(1));
  x *= kept;
  y *= kept;
}

}  // namespace freshet::FRESHET_TARGET
