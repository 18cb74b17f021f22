#pragma once

// One step on tiles of polygons that each know the ground of many pixels: the scheme of raster/subgrid.h.

#include "flood/scheme/mesh/borders.h"
#include "flood/scheme/mesh/subgrid_fluxes.h"
#include "flood/scheme/mesh/subgrid_predict.h"
#include "flood/scheme/mesh/tile_base.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class SubgridTiles final : public TileBase<Real> {
 public:
  explicit SubgridTiles(const flood::TileContext& context)
      : TileBase<Real>(context), stencil_(context.tiles), c_(context.tiles), strips_(context.cells.marks) {
    this->allocate(c_);
    for (Real** one :
         {&c_.greatest, &c_.steepness, &c_.shiftX, &c_.shiftY, &c_.stiffness, &c_.drag, &c_.lift, &c_.early})
      *one = this->newColumn(cells_.count());
    for (Real** one : {&c_.area, &c_.width}) *one = this->newColumn(context.tiles.slots());
    c_.bed = cells_.bed.template as<Real>();
    c_.sizeX = stencil_.sizeX.as<Real>(), c_.sizeY = stencil_.sizeY.as<Real>();
    c_.shareX = stencil_.shareX.as<Real>(), c_.shareY = stencil_.shareY.as<Real>();
    c_.nextX = stencil_.nextX.as<Real>(), c_.nextY = stencil_.nextY.as<Real>();
    c_.furthestCorner = stencil_.furthestCorner.as<Real>(), c_.differs = stencil_.differs.as<Real>();
    c_.perDistance = stencil_.perDistance.as<Real>();
  }

  flood::TileReport survey(size_t number, double time) override {
    const FlushDenormals flush;
    const TileSpan tile = this->spanOf(number);
    const flood::TileReport report = stage(tile);
    this->track(context_.subgrid->deepest, tile, time);
    return report;
  }

  flood::TileReport restage(size_t number) override {
    const FlushDenormals flush;
    return stage(this->spanOf(number));
  }

  void predict(size_t number, const flood::Step& step) override {
    const FlushDenormals flush;
    const TileSpan tile = this->spanOf(number);
    PolygonPredictor<Real>(c_, tile, tablesOf(tile), step, cells_.marks, strips_,
                           stencil_.isAskew[number] != 0)
        .predict();
    forEachWaitingTwin(context_, tile, [&](size_t slot, size_t twin) {
      c_.levelStep[twin] = -c_.levelStep[slot];
      c_.area[twin] = c_.area[slot];
      c_.width[twin] = c_.width[slot];
    });
  }

  flood::TileReport update(size_t number, const flood::Step& step) override {
    const FlushDenormals flush;
    const TileSpan tile = this->spanOf(number);
    Outflows<Real> out;
    Sways<Real> sways;
    findSectionOutflows(c_, tile, step.resistance.canRest(), out, sways);
    settleBorders<Real>(c_, context_, tile, out);
    this->readOutflows(cells_.probes, tile, out);
    alignas(64) Real gains[kTileCells];
    for (int i = 0; i < kTileCells; i += kLanes<V>)
      store(gains + i, gainOf<Real>(step, tile.time, tile.cell + i) + load(c_.early + tile.cell + i));
    settleMarks(tile, step.dt, out, gains, sways);
    const bool isFinite = apply(tile, out, gains, sways, step);
    const flood::TileReport report = survey(number, step.end);
    return {isFinite ? report.rate : NAN, report.isWet};
  }

 private:
  using V = Pack<Real>;
  using TileBase<Real>::context_;
  using TileBase<Real>::cells_;

  TileTables<Real> tablesOf(const TileSpan& tile) const {
    const subgrid::Ground& ground = context_.subgrid->ground;
    return {ground.tables.as<Real>() + ground.placeInTables(tile.cell)};
  }

  FRESHET_NOINLINE void settleMarks(const TileSpan& tile, double dt, const Outflows<Real>& out, Real* gains,
                                    Sways<Real>& sways) {
    cells_.marks.forEachCell(
        static_cast<int>(tile.cell / kTileCells), {0, kTileCells}, [&](int i, auto numbers) {
          const size_t cell = tile.cell + i;
          const double pace = dt * c_.perArea[cell];
          const auto [gain, more, sway] = strips_.settle(numbers, {c_.h[cell], 0, c_.steepness[cell], pace},
                                                         gains[i], -pace * out.mass[i]);
          gains[i] = static_cast<Real>(gain);
          c_.gravityX[cell] += static_cast<Real>(more) * c_.u[cell];
          c_.gravityY[cell] += static_cast<Real>(more) * c_.v[cell];
          sways.x[i] += static_cast<Real>(sway[0] / pace);
          sways.y[i] += static_cast<Real>(sway[1] / pace);
        });
  }

  // The fluxes, gravity and friction change the cells. Returns whether all is finite.
  FRESHET_NOINLINE bool apply(const TileSpan& tile, const Outflows<Real>& out, const Real* gains,
                              const Sways<Real>& sways, const flood::Step& step) const {
    const TargetRow<Real> target = this->targetIn(cells_, tile);
    const TileTables<Real> tables = tablesOf(tile);
    V probe{};
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const size_t cell = tile.cell + i;
      const V pace = splat<V>(step.dt) * load(c_.perArea + cell);
      auto [h, qx, qy] =
          this->move(c_, tile, i, out, pace, load(gains + i), gainOf<Real>(step, tile.time, cell), probe);
      const auto wet = greater(h, splat<V>(kDryDepth));
      const V depth = select(wet, h, splat<V>(1));
      const V kept = tables.keptUnderFriction(step.resistance, i, depth, roughRoot(qx * qx + qy * qy),
                                              load(c_.drag + cell), load(c_.sizeX + cell),
                                              load(c_.sizeY + cell), static_cast<Real>(step.dt));
      qx *= kept;
      qy *= kept;
      steady(depth, depth * load(c_.u + cell), depth * load(c_.v + cell), pace * load(sways.x + i),
             pace * load(sways.y + i), qx, qy);
      applyDrag(V{}, h, qx, qy);
      store(target.qx + i, qx);
      store(target.qy + i, qy);
    }
    return !any(isNan(probe - probe));  // NOLINT(misc-redundant-expression): NaN unless it is finite
  }

  // Also the water over the lowest pixel of each cell. Waves go by the mean depth of the wet part.
  FRESHET_NOINLINE flood::TileReport stage(const TileSpan& tile) const {
    const TargetRow<Real> deepest = this->targetIn(context_.subgrid->deepest, tile);
    const TileTables<Real> tables = tablesOf(tile);
    V rate{};
    for (int i = 0; i < kTileCells; i += kLanes<V>) {
      const size_t cell = tile.cell + i;
      const auto [h, u, v] = this->stageCells(c_, cell);
      const auto [offset, steepness] = tables.storage(i, h);
      store(c_.greatest + cell, h + offset);
      store(c_.steepness + cell, steepness);
      const auto [east, north] = tables.shift(i, h, h + offset, load(c_.sizeX + cell), load(c_.sizeY + cell),
                                              load(c_.furthestCorner + cell));
      store(c_.shiftX + cell, east);
      store(c_.shiftY + cell, north);
      const V greatest = load(cells_.depth.template as<Real>() + cell) + offset;
      store(deepest.depth + i, greatest);
      store(deepest.qx + i, u * greatest);
      store(deepest.qy + i, v * greatest);
      rate = max(rate, this->crossingOf(c_, tile, i, h * steepness, u, v));
    }
    return {0.5 * highestLane(rate), any(greater(rate, V{}))};
  }

  flood::Stencil stencil_;
  SubgridColumns<Real> c_;
  subgrid::OpenStrips strips_;
};

}  // namespace freshet::FRESHET_TARGET
