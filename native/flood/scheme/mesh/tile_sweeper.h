#pragma once

// One step of the shallow-water equations on the tiles of a mesh: the scheme of raster/band.h, on polygons.

#include "flood/scheme/mesh/borders.h"
#include "flood/scheme/mesh/marked_sides.h"
#include "flood/scheme/mesh/predict.h"
#include "flood/scheme/mesh/subgrid_tiles.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class PackedTiles final : public TileBase<Real> {
 public:
  explicit PackedTiles(const flood::TileContext& context) : TileBase<Real>(context), c_(context.tiles) {
    c_.take(*context.relief);
    this->allocate(c_);
    for (Real** one : {&c_.oldH, &c_.oldU, &c_.oldV}) *one = this->newColumn(cells_.count());
    c_.thrust = this->newColumn(context.tiles.slots());
  }

  flood::TileReport survey(size_t number, double time) override {
    const FlushDenormals flush;
    const TileSpan tile = spanOf(number);
    this->track(cells_, tile, time);
    return stage(tile);
  }

  flood::TileReport restage(size_t number) override {
    const FlushDenormals flush;
    return stage(spanOf(number));
  }

  void predict(size_t number, const flood::Step& step) override {
    const FlushDenormals flush;
    const TileSpan tile = spanOf(number);
    predictTile(c_, tile, cells_.roughness, step);
    forEachWaitingTwin(context_, tile,
                       [&](size_t slot, size_t twin) { c_.levelStep[twin] = -c_.levelStep[slot]; });
  }

  flood::TileReport update(size_t number, const flood::Step& step) override {
    const FlushDenormals flush;
    const TileSpan tile = spanOf(number);
    Outflows<Real> out;
    alignas(64) Real shares[kTileCells];
    const bool isPushed = shareOutPush(tile, step, shares), canRest = step.resistance.canRest();
    isPushed ? findOutflows<Real, true>(c_, tile, canRest, shares, out)
             : findOutflows<Real, false>(c_, tile, canRest, shares, out);
    settleBorders(c_, context_, tile, out);
    const auto row = static_cast<int>(number);
    for (const uint32_t one : cells_.marks.on(row, {0, kTileCells})) {
      const flood::Mark& mark = cells_.marks[one];
      if (mark.isOpen()) {
        addOpenSide(c_, tile, mark, cells_.bed[tile.cell + mark.column], out);
      } else if (!mark.isIdle) {
        addBarredSide(c_, context_, tile, mark, out);
      }
    }
    this->readOutflows(cells_.marks, tile, out);
    this->readOutflows(cells_.probes, tile, out);
    const bool isFinite = apply(tile, out, isPushed ? shares : nullptr, step);
    const flood::TileReport report = survey(number, step.end);
    return {isFinite ? report.rate : NAN, report.isWet};
  }

 private:
  using V = Pack<Real>;
  using TileBase<Real>::context_;
  using TileBase<Real>::cells_;
  using TileBase<Real>::spanOf;

  // The share of the push near a staircase that each cell gets. Returns whether any gets some.
  FRESHET_NOINLINE bool shareOutPush(const TileSpan& tile, const flood::Step& step, Real* shares) const {
    const int order = step.order;
    // Triangles favour no bearing. At first order they lose head all over, and it cannot be told from a
    // jump's.
    if (order == 1 && tile.sides == 3) return false;
    const V zero{};
    V most = zero;
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const size_t cell = tile.cell + i;
      const V h = load(c_.h + cell), u = load(c_.u + cell), v = load(c_.v + cell);
      const V corner =
          innerCorner(min(load(c_.cornerHeight + cell), h), min(load(c_.cornerStep + cell), h), h);
      store(shares + i, zero);
      if (!any(greater(corner, zero))) continue;
      // Any flow is oblique to triangles. Among rectangles, the first side stands for all.
      const V nx = load(c_.normalX + tile.slotOf(0, i)), ny = load(c_.normalY + tile.slotOf(0, i));
      const V mx = load(c_.normalX + tile.slotOf(1, i)), my = load(c_.normalY + tile.slotOf(1, i));
      const auto byFirst =
          greater(abs((u * nx + v * ny) * (v * nx - u * ny)), abs((u * mx + v * my) * (v * mx - u * my)));
      const V x = select(byFirst, nx, mx), y = select(byFirst, ny, my);
      const V n = step.resistance.law == FrictionLaw::Manning ? packOf<Real>(cells_.roughness, cell) : zero;
      const V width =
          4.0F * reciprocal(max(load(c_.perimeter + cell) * load(c_.perArea + cell), splat<V>(1e-20)));
      const V share = shareOfPush<V>({corner, h, u * x + v * y, v * x - u * y,
                                      splat<V>(kLeastDepthOverDrag * kGravity) * n * n * width});
      V own = select(greater(corner, zero), share, zero);
      if (order == 1) own = select(greater(load(c_.length + tile.slotOf(3, i)), zero), own, zero);
      // The flux of an open side may give energy, and then needs the loss beside it.
      for (int side = 0; side < tile.sides; side++) {
        const size_t slot = tile.slotOf(side, i);
        own = select(greater(zero, load(c_.kind + slot) * load(c_.length + slot)), zero, own);
      }
      store(shares + i, own);
      most = max(most, own);
    }
    return any(greater(most, zero));
  }

  // The fluxes, gravity and friction change the cells. Returns whether all is finite.
  FRESHET_NOINLINE bool apply(const TileSpan& tile, const Outflows<Real>& out, const Real* shares,
                              const flood::Step& step) const {
    const TargetRow<Real> target = this->targetIn(cells_, tile);
    const V zero{}, dt = splat<V>(step.dt);
    const bool isPlain = step.resistance.isManningAlone();
    V probe = zero;
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const size_t cell = tile.cell + i;
      const V pace = dt * load(c_.perArea + cell), gain = gainOf<Real>(step, tile.time, cell);
      auto [h, qx, qy] = this->move(c_, tile, i, out, pace, gain, gain, probe);
      if (shares != nullptr) {
        const V h0 = load(c_.h + cell), x = pace * h0 * load(out.pushX + i),
                y = pace * h0 * load(out.pushY + i);
        const V courant = 0.25F * pace * load(c_.perimeter + cell) * roughRoot(splat<V>(kGravity) * h0);
        const V share = load(shares + i) *
                        shareBeyondBore(x * load(c_.u + cell) + y * load(c_.v + cell), h - h0, courant);
        qx += select(greater(load(shares + i), zero), share * x, zero);
        qy += select(greater(load(shares + i), zero), share * y, zero);
      }
      const V n = packOf<Real>(cells_.roughness, cell);
      if (!isPlain) {
        const V depth = select(greater(h, splat<V>(kDryDepth)), h, splat<V>(1));
        const V kept = keptUnder(step.resistance, depth, roughRoot(qx * qx + qy * qy), n, surfaceOf(c_, cell),
                                 static_cast<Real>(step.dt));
        qx *= kept;
        qy *= kept;
      }
      applyDrag(isPlain ? manningDrag(max(h, splat<V>(kDryDepth)), n, dt) : zero, h, qx, qy);
      store(target.qx + i, qx);
      store(target.qy + i, qy);
    }
    return !any(isNan(probe - probe));  // NOLINT(misc-redundant-expression): NaN unless it is finite
  }

  FRESHET_NOINLINE flood::TileReport stage(const TileSpan& tile) const {
    V rate{};
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const auto [h, u, v] = this->stageCells(c_, tile.cell + i);
      rate = max(rate, this->crossingOf(c_, tile, i, h, u, v));
    }
    return {0.5 * highestLane(rate), any(greater(rate, V{}))};
  }

  Columns<Real> c_;
};

template <class Real>
flood::TileSweeper* newTileSweeperOf(const flood::TileContext& context) {
  if (context.subgrid != nullptr) return new SubgridTiles<Real>(context);
  return new PackedTiles<Real>(context);
}

inline flood::TileSweeper* newTileSweeper(const flood::TileContext& context) {
  return context.cells.depth.isFloat64() ? newTileSweeperOf<double>(context)
                                         : newTileSweeperOf<float>(context);
}

}  // namespace freshet::FRESHET_TARGET
