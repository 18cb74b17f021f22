#pragma once

// What the sweeps of a mesh share, on plain ground and on subgrid terrain.

#include "flood/scheme/mesh/fluxes.h"
#include "flood/scheme/raster/hazards.h"
#include "flood/scheme/raster/update.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class TileBase : public flood::TileSweeper {
 protected:
  using V = Pack<Real>;

  // A depth with discharges, or with velocities.
  struct Water {
    V h, x, y;
  };

  explicit TileBase(const flood::TileContext& context) : context_(context), cells_(context.cells) {}

  Real* newColumn(size_t count) { return memory_.emplace_back(count).data(); }
  void allocate(Columns<Real>& c) {
    for (Real** one : {&c.h, &c.u, &c.v, &c.gravityX, &c.gravityY}) *one = newColumn(cells_.count());
    for (Real** one : {&c.faceDepth, &c.faceLevel, &c.faceU, &c.faceV, &c.mostOutflow, &c.levelStep,
                       &c.passedMass, &c.passedNormal, &c.passedAlong})
      *one = newColumn(context_.tiles.slots());
  }

  TileSpan spanOf(size_t tile) const {
    return {tile * kTileCells, context_.tiles.firstSlots[tile], context_.tiles.sidesOf(tile),
            context_.cycle.spanOf(tile)};
  }

  static TargetRow<Real> targetIn(const flood::Fields& fields, const TileSpan& tile) {
    return {fields.depth.as<Real>() + tile.cell,
            fields.remainder.as<Real>() + tile.cell,
            fields.qx.as<Real>() + tile.cell,
            fields.qy.as<Real>() + tile.cell,
            fields.maxDepth.as<Real>() + tile.cell,
            {0, kTileCells},
            kTileCells};
  }

  // The maps.
  FRESHET_NOINLINE void track(const flood::Fields& fields, const TileSpan& tile, double time) const {
    const TargetRow<Real> target = targetIn(fields, tile);
    if (cells_.hazards.lastWet) return trackHazards(fields, cells_.hazards, target, target.own, time);
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const V h = load(target.depth + i), deepest = load(target.maxDepth + i);
      store(target.maxDepth + i, select(greater(h, deepest), h, deepest));
    }
  }

  static void readOutflows(flood::Marks& marks, const TileSpan& tile, const Outflows<Real>& out) {
    for (const uint32_t one : marks.on(static_cast<int>(tile.cell / kTileCells), {0, kTileCells})) {
      flood::Mark& mark = marks[one];
      const double part = tile.time.share() * out.through[mark.side * kTileCells + mark.column];
      mark.outflow = tile.time.start == 0 ? part : mark.outflow + part;
    }
  }

  // The fluxes, the gain and gravity. It stores the depth, and returns that with the discharges. `probe`
  // gathers a sum that is finite while all of them are.
  FRESHET_INLINE Water move(const Columns<Real>& c, const TileSpan& tile, int i, const Outflows<Real>& out,
                            V pace, V gain, V ofSoil, V& probe) const {
    const TargetRow<Real> target = targetIn(cells_, tile);
    const size_t cell = tile.cell + i;
    const V zero{};
    const V before = load(target.depth + i), qxBefore = load(target.qx + i), qyBefore = load(target.qy + i);
    const auto wall = isNan(before);
    const V change = load(target.remainder + i) + (gain - pace * load(out.mass + i));
    const V h = select(wall, before, max(before + change, zero));
    store(target.depth + i, h);
    store(target.remainder + i, select(wall, zero, change - (h - before)));
    V qx = qxBefore - load(c.gravityX + cell) - pace * load(out.x + i);
    V qy = qyBefore - load(c.gravityY + cell) - pace * load(out.y + i);
    probe += select(wall, zero, abs(change) + abs(qx) + abs(qy));
    // Water that soaks away takes its momentum along.
    const V left = select(greater(zero, ofSoil), h * reciprocal(h - ofSoil), splat<V>(1));
    qx *= left;
    qy *= left;
    slowDraining(before, qxBefore, qyBefore, h, qx, qy);
    return {h, qx, qy};
  }

  // Depth and velocity for the next step.
  FRESHET_INLINE Water stageCells(const Columns<Real>& c, size_t cell) const {
    const V zero{}, depth = load(cells_.depth.as<Real>() + cell), perDepth = reciprocal(depth);
    const auto wet = greater(depth, splat<V>(kDryDepth));
    const Water staged{select(wet, depth, zero),
                       select(wet, load(cells_.qx.as<Real>() + cell) * perDepth, zero),
                       select(wet, load(cells_.qy.as<Real>() + cell) * perDepth, zero)};
    store(c.h + cell, staged.h);
    store(c.u + cell, staged.x);
    store(c.v + cell, staged.y);
    return staged;
  }

  // Twice the rate: Σ length × (|u·n| + c) / A, which on a rectangle is that of a raster.
  FRESHET_INLINE static V crossingOf(const Columns<Real>& c, const TileSpan& tile, int i, V h, V u, V v) {
    V crossing = roughRoot(splat<V>(kGravity) * h) * load(c.perimeter + tile.cell + i);
    for (int side = 0; side < tile.sides; side++) {
      const size_t slot = tile.slotOf(side, i);
      crossing += load(c.length + slot) * abs(u * load(c.normalX + slot) + v * load(c.normalY + slot));
    }
    return crossing * load(c.perArea + tile.cell + i);
  }

  flood::TileContext context_;
  flood::Block& cells_;

 private:
  std::vector<std::vector<Real>> memory_;
};

}  // namespace freshet::FRESHET_TARGET
