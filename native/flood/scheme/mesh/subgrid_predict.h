#pragma once

// First stage on subgrid terrain: the state on each side of each polygon half a step on.

#include "flood/scheme/mesh/predict.h"
#include "flood/scheme/mesh/subgrid_slopes.h"
#include "flood/scheme/raster/marked_faces.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class PolygonPredictor {
 public:
  PolygonPredictor(const SubgridColumns<Real>& columns, const TileSpan& span, TileTables<Real> own,
                   const flood::Step& whole, const flood::Marks& all, subgrid::OpenStrips& open,
                   bool isNoRectangle)
      : c(columns), tile(span), tables(own), step(whole), marks(all), strips(open), isAskew(isNoRectangle) {}

  FRESHET_NOINLINE void predict() {
    Beyond<Real> beyond;
    beyond.gather(tile, c.beyond, {c.h, c.u, c.v, c.greatest, c.bed, c.shiftX, c.shiftY});
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const size_t cell = tile.cell + i;
      const auto numbers = marks.on(static_cast<int>(tile.cell / kTileCells), {i, i + kLanes<V>});
      measureSides(c, tile, tables, beyond, i);
      store(c.stiffness + cell, splat<V>(step.dt / 4) * load(c.steepness + cell) * load(c.perimeter + cell) *
                                    load(c.perArea + cell));
      store(c.early + cell, V{});
      if (numbers.empty() && !any(greater(load(c.h + cell), V{}))) {
        leaveDry(i);
        continue;
      }
      Lines<V> lines = linesOf(c, tile, tables, beyond, i, static_cast<Real>(step.limiter));
      if (!numbers.empty()) extend(numbers, i, lines);
      const Halfway halfway = advance(i, lines);
      if (!numbers.empty()) solveMarks(numbers, i, halfway);
      writeSides(i, halfway);
    }
  }

 private:
  using V = Pack<Real>;

  struct Halfway {
    Slopes<V> x, y;
    V rise, u, v;
  };

  FRESHET_INLINE void leaveDry(int i) const {
    for (int side = 0; side < tile.sides; side++) {
      for (Real* column : {c.faceDepth, c.faceLevel, c.faceU, c.faceV, c.mostOutflow})
        store(column + tile.slotOf(side, i), V{});
    }
    for (Real* column : {c.gravityX, c.gravityY, c.lift}) store(column + tile.cell + i, V{});
    store(c.drag + tile.cell + i, tables.get(subgrid::kLevelDrag, i));
  }

  FRESHET_NOINLINE void extend(std::span<const uint32_t> numbers, int i, Lines<V>& lines) {
    for (const uint32_t number : numbers) {
      const Mark& mark = marks[number];
      if (!mark.isOpen()) continue;
      falls[mark.column - i][mark.side] =
          extendAcross(mark, mark.column - i, c.h[tile.cell + mark.column],
                       flood::facesEastOrWest(sideOf(mark)) ? lines.x : lines.y);
    }
  }

  FRESHET_NOINLINE void limit(int i, const Lines<V>& lines, Slopes<V>& x, Slopes<V>& y) const {
    const V share = splat<V>(step.limiter / 2);
    keepWithin<Real>(c, tile, i, lines.h, share, x.h, y.h);
    keepWithin<Real>(c, tile, i, lines.level, share, x.level, y.level);
    const V u = load(c.u + tile.cell + i), v = load(c.v + tile.cell + i);
    const V steps = max(max(highestStep(lines.x), highestStep(lines.y)),
                        load(c.greatest + tile.cell + i) - load(c.h + tile.cell + i));
    const V less = share * shareOfVelocityGradients(load(c.h + tile.cell + i), u * u + v * v, steps);
    keepWithin<Real>(c, tile, i, lines.u, less, x.normal, y.along);
    keepWithin<Real>(c, tile, i, lines.v, less, x.along, y.normal);
  }

  FRESHET_INLINE V liftOf(int i, const Halfway& half) const {
    const size_t cell = tile.cell + i;
    return -2.0F * (half.x.level * load(c.shiftX + cell) * reciprocal(load(c.sizeX + cell)) +
                    half.y.level * load(c.shiftY + cell) * reciprocal(load(c.sizeY + cell)));
  }

  // Also gravity, the forces and the drag.
  FRESHET_INLINE Halfway advance(int i, Lines<V>& lines) const {
    const size_t cell = tile.cell + i;
    const V zero{}, g = splat<V>(kGravity), dt = splat<V>(step.dt);
    const V h0 = load(c.h + cell), u0 = load(c.u + cell), v0 = load(c.v + cell);
    const V dtPerDx = dt * reciprocal(load(c.sizeX + cell)), dtPerDy = dt * reciprocal(load(c.sizeY + cell));
    const auto wet = greater(h0, zero);
    allowForShore<false>(lines.x);
    allowForShore<false>(lines.y);
    Halfway half{slopesAlong<1, false>(lines.x, h0), slopesAlong<1, false>(lines.y, h0), zero, u0, v0};
    auto& [x, y, rise, u, v] = half;
    if (step.order == 2) {
      x = slopesAlong<2, false>(lines.x, h0);
      y = slopesAlong<2, false>(lines.y, h0);
    }
    if (isAskew) limit(i, lines, x, y);
    if (step.order == 2) {
      const V gain = gainOf<Real>(step, tile.time, cell), carriedX = dtPerDx * u0, carriedY = dtPerDy * v0;
      rise = max(
          0.5F * gain - (carriedX * x.h + carriedY * y.h + h0 * (dtPerDx * x.normal + dtPerDy * y.normal)),
          -h0);
      // Rain arrives with no momentum.
      const V kept = h0 * reciprocal(h0 + 0.5F * max(gain, zero));
      u = kept * (u0 - carriedX * x.normal - carriedY * y.along - g * dtPerDx * x.level);
      v = kept * (v0 - carriedX * x.along - carriedY * y.normal - g * dtPerDy * y.level);
    }
    rise = select(wet, rise, zero), u = select(wet, u, zero), v = select(wet, v, zero);
    x = {select(wet, x.h, zero), select(wet, x.level, zero), select(wet, x.normal, zero),
         select(wet, x.along, zero), zero};
    y = {select(wet, y.h, zero), select(wet, y.level, zero), select(wet, y.normal, zero),
         select(wet, y.along, zero), zero};
    const V h = h0 + rise, drag = tables.drag(i, h0, x.level, y.level);
    V gravityX = 2.0F * g * dtPerDx * h * x.level, gravityY = 2.0F * g * dtPerDy * h * y.level;
    if (step.forces.act()) {
      const auto [east, north] = accelerationOf<Real>(step.forces, cell, h * load(c.steepness + cell));
      const V coriolis = splat<V>(step.forces.coriolis);
      const V midU = u + 0.5F * dt * (east + coriolis * v0), midV = v + 0.5F * dt * (north - coriolis * u0);
      gravityX -= select(wet, dt * h * (east + coriolis * midV), zero);
      gravityY -= select(wet, dt * h * (north - coriolis * midU), zero);
      if (step.order == 2) u = select(wet, midU, zero), v = select(wet, midV, zero);
    }
    if (step.order == 2) {
      const V depth = max(h0, splat<V>(kDryDepth));
      const V kept = tables.keptUnderFriction(step.resistance, i, depth, depth * roughRoot(u * u + v * v),
                                              drag, load(c.sizeX + cell), load(c.sizeY + cell),
                                              static_cast<Real>(step.dt / 2));
      u = select(wet, u * kept, zero), v = select(wet, v * kept, zero);
    }
    store(c.drag + cell, drag);
    store(c.gravityX + cell, gravityX);
    store(c.gravityY + cell, gravityY);
    return half;
  }

  FRESHET_NOINLINE void solveMarks(std::span<const uint32_t> numbers, int i, const Halfway& half) const {
    for (const uint32_t number : numbers) {
      const Mark& mark = marks[number];
      const size_t cell = tile.cell + mark.column;
      const int lane = mark.column - i;
      const bool alongX = flood::facesEastOrWest(sideOf(mark));
      const Slopes<V>& slopes = alongX ? half.x : half.y;
      const double sign = flood::outwardSign(sideOf(mark)), level = double{c.bed[cell]} + c.greatest[cell];
      const double deeper = sign * laneOf(slopes.h, lane), rise = sign * laneOf(slopes.level, lane) - deeper;
      const Inside inside{c.h[cell] + laneOf(half.rise, lane) + deeper,
                          sign * laneOf(alongX ? half.u : half.v, lane) + laneOf(slopes.normal, lane),
                          laneOf(alongX ? half.v : half.u, lane) + sign * laneOf(slopes.along, lane),
                          level - c.h[cell] + rise, std::max(falls[lane][mark.side] + 2 * rise, 0.0)};
      const auto [gain, gravity] =
          strips.solve(number, {c.h[cell], level, c.steepness[cell], step.dt * c.perArea[cell]}, inside);
      c.early[cell] += static_cast<Real>(gain);
      c.gravityX[cell] += static_cast<Real>(gravity[0]);
      c.gravityY[cell] += static_cast<Real>(gravity[1]);
    }
  }

  // Each side's part of the cell's water goes by a guess at its flux. With a part for each, as on plain
  // ground, little would pass a cell that holds little.
  FRESHET_INLINE void writeSides(int i, const Halfway& half) const {
    const size_t cell = tile.cell + i;
    const auto& [x, y, rise, u, v] = half;
    const V zero{}, h0 = load(c.h + cell);
    const V perX = 2.0F * reciprocal(load(c.sizeX + cell)), perY = 2.0F * reciprocal(load(c.sizeY + cell));
    const V waves = roughRoot(splat<V>(kGravity) * h0 * load(c.steepness + cell));
    store(c.lift + cell, liftOf(i, half));
    V demand = zero;
    for (int side = 0; side < tile.sides; side++) {
      const size_t slot = tile.slotOf(side, i);
      const V east = perX * load(c.toX + slot), north = perY * load(c.toY + slot);
      const V faceU = u + east * x.normal + north * y.along, faceV = v + east * x.along + north * y.normal;
      const V higher = east * x.level + north * y.level;
      const V outwards =
          load(c.sign + slot) * (faceU * load(c.normalX + slot) + faceV * load(c.normalY + slot));
      const V area = load(c.area + slot);
      const V fall = min(load(c.width + slot) * max(higher + higher - load(c.levelStep + slot), zero), area);
      const V most = area * max(outwards, zero) + waves * (0.5F * fall + 0.1F * area);
      store(c.faceDepth + slot, h0 + rise + east * x.h + north * y.h);
      store(c.faceLevel + slot, rise + higher);
      store(c.faceU + slot, faceU);
      store(c.faceV + slot, faceV);
      store(c.mostOutflow + slot, most);
      demand += load(c.length + slot) * most;
    }
    shareSupply<Real>(c, tile, i, max(h0 + gainOf<Real>(step, tile.time, cell) + load(c.early + cell), zero),
                      demand * splat<V>(step.dt) * load(c.perArea + cell));
  }

  const SubgridColumns<Real> c;
  const TileSpan tile;
  const TileTables<Real> tables;
  const flood::Step& step;
  const flood::Marks& marks;
  subgrid::OpenStrips& strips;
  const bool isAskew;                                    // whether any cell of the tile is
  std::array<std::array<double, 4>, kLanes<V>> falls{};  // by lane and side of the compass
};

}  // namespace freshet::FRESHET_TARGET
