#pragma once

// The stages of the sweep where each cell knows the ground of many pixels.

#include "flood/scheme/raster/predict.h"
#include "flood/scheme/raster/update.h"
#include "flood/scheme/subgrid/section.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
using TableRow = Tables<Real, kStripColumns>;

// The west or south face of each cell, at the higher of the two levels at the start of the step.
template <class Real>
struct SectionRow {
  Row<Real> area, width;
  Row<Real> sway;  // as in SectionFlux, times dt / span

  // Dry faces may have been skipped.
  FRESHET_INLINE Pack<Real> swayAt(int i) const {
    return select(greater(area.get(i), Pack<Real>{}), sway.get(i), Pack<Real>{});
  }
};

template <class Real>
struct SubgridBuffers {
  Ring<Row<Real>, 5> steepness, greatest, drag;
  VectorRow<Real> sways;  // of the marks on the row in hand
  Ring<SectionRow<Real>, 5> west, south;
};

// Slopes are taken only between cells that water joins.
template <class Real, int kOrder>
struct SubgridPredictor : Predictor<Real, kOrder, true> {
  using V = Pack<Real>;
  using Plain = Predictor<Real, kOrder, true>;
  const Row<Real>&steepness, &westArea, &southArea, &northArea;
  TableRow<Real> table;

  FRESHET_INLINE SubgridPredictor(Buffers<Real>& all, SubgridBuffers<Real>& own, TableRow<Real> tables,
                                  int row, const Pace<Real>& step)
      : Plain(all, row, step),
        steepness(own.steepness[row]),
        westArea(own.west[row].area),
        southArea(own.south[row].area),
        northArea(own.south[row + 1].area),
        table(tables) {}

  FRESHET_INLINE Line<V> alongX(int i) const {
    return joined(i, Plain::alongX(i), westArea.get(i), westArea.get(i + 1),
                  table.trend(subgrid::kTrendX, i));
  }
  FRESHET_INLINE Line<V> alongY(int i) const {
    return joined(i, Plain::alongY(i), southArea.get(i), northArea.get(i), table.trend(subgrid::kTrendY, i));
  }
  template <bool kShallow, bool kWalls>
  FRESHET_INLINE V advance(int i, const Line<V>& x, const Line<V>& y) const {
    return Plain::template advance<kShallow, kWalls, false>(i, x, y);
  }

 private:
  FRESHET_INLINE static Change<V> shareOf(const Change<V>& change, V share) {
    return {share * change.h, select(isNan(change.z), V{}, share * change.z), share * change.normal,
            share * change.along};
  }

  FRESHET_INLINE Line<V> joined(int i, Line<V> line, V areaBehind, V areaAhead, V trend) const {
    const V h = this->here.h.get(i), behind = opennessOf(areaBehind, h), ahead = opennessOf(areaAhead, h);
    line.behind = shareOf(line.behind, behind);
    line.ahead = shareOf(line.ahead, ahead);
    closeLine(line, behind, ahead, trend, steepness.get(i));
    return line;
  }
};

template <class Real>
class SubgridStages {
 public:
  SubgridStages(Buffers<Real>& buffers, const flood::SubgridContext& context)
      : buffers_(buffers), context_(context) {}

  void begin(int strip, const Resistance& resistance = {}) { strip_ = strip, resistance_ = resistance; }
  const Row<Real>& steepnessOf(int row) { return own_.steepness[row]; }
  VectorRow<Real>& sways() { return own_.sways; }
  const flood::Fields& deepest() const { return context_.deepest; }

  // On a row that has been staged.
  FRESHET_NOINLINE void lookUp(int row, Range span) {
    const TableRow<Real> table = tableOf(row);
    CellRow<Real>& cells = buffers_.cells[row];
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const V h = cells.h.get(i);
      const auto [offset, steepness] = table.storage(i, h);
      own_.steepness[row].put(i, steepness);
      own_.greatest[row].put(i, h + offset);
      cells.z.put(i, cells.z.get(i) + offset);
    }
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      measureFace(table, subgrid::kWestSills, row, i, cells, i - 1, own_.west[row]);
      measureFace(table, subgrid::kSouthSills, row, i, buffers_.cells[row - 1], i, own_.south[row]);
    }
  }

  template <int kOrder>
  FRESHET_INLINE SubgridPredictor<Real, kOrder> predictor(int row, const Pace<Real>& pace) {
    return {buffers_, own_, tableOf(row), row, pace};
  }

  template <int kOrder>
  FRESHET_NOINLINE void predict(int row, Range span, const Pace<Real>& pace) {
    const auto one = predictor<kOrder>(row, pace);
    for (int i = span.from; i < span.to; i += kLanes<V>)
      one.template advance<true, true>(i, one.alongX(i), one.alongY(i));
  }

  // On a row that has been predicted, where gravity still has the slope of the surface alone.
  FRESHET_NOINLINE void findDrag(int row, Range span, const Pace<Real>& pace) {
    const TableRow<Real> table = tableOf(row);
    const VectorRow<Real>& gravity = buffers_.gravity[row];
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const V halfway = buffers_.west.depth.get(i) + buffers_.east.depth.get(i);
      const V perWeight = reciprocal(splat<V>(kGravity) * max(halfway, splat<V>(kDryDepth)));
      own_.drag[row].put(
          i, table.drag(i, buffers_.cells[row].h.get(i), gravity.x.get(i) * perWeight * (1 / pace.dtPerDx),
                        gravity.y.get(i) * perWeight * (1 / pace.dtPerDy)));
    }
  }

  FRESHET_NOINLINE void slowHalfway(int row, Range span, const Pace<Real>& pace) {
    VectorRow<Real>& velocity = buffers_.velocity[row];
    const TableRow<Real> table = tableOf(row);
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const V h = max(buffers_.cells[row].h.get(i), splat<V>(kDryDepth));
      const V u = velocity.x.get(i), v = velocity.y.get(i);
      const V share = kept(table, row, i, h, h * roughRoot(u * u + v * v), pace.dt / 2);
      velocity.put(i, u * share, v * share);
    }
  }

  // Through the west or the south faces of a row.
  template <bool kAlongX>
  FRESHET_NOINLINE void findFluxes(int row, Range span, const Pace<Real>& pace, FluxRow<Real>& fluxes) {
    const int below = kAlongX ? row : row - 1;
    const Faces<Real, kAlongX, 1> behind(buffers_, below);
    const Faces<Real, kAlongX, -1> ahead(buffers_, row);
    SectionRow<Real>& sections = kAlongX ? own_.west[row] : own_.south[row];
    const Real dtPerSpan = kAlongX ? pace.dtPerDx : pace.dtPerDy;
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const int before = kAlongX ? i - 1 : i;
      const auto [flux, sway] =
          fluxThrough<V>({behind.at(before),
                          ahead.at(i),
                          behind.face.level.get(before),
                          ahead.face.level.get(i),
                          fallTo(buffers_.cells[below], before, buffers_.cells[row], i),
                          {sections.area.get(i), sections.width.get(i)},
                          dtPerSpan * (own_.steepness[below].get(before) + own_.steepness[row].get(i))});
      fluxes.put(i, flux);
      sections.sway.put(i, dtPerSpan * sway);
    }
  }

  // Friction, on a row that has been updated.
  FRESHET_NOINLINE void slow(int row, Range span, const Pace<Real>& pace) {
    const CellRow<Real>& cells = buffers_.cells[row];
    const SectionRow<Real>&west = own_.west[row], &south = own_.south[row], &north = own_.south[row + 1];
    VectorRow<Real>& discharge = buffers_.discharge;
    const TableRow<Real> table = tableOf(row);
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const V h =
          select(greater(buffers_.depth.get(i), splat<V>(kDryDepth)), buffers_.depth.get(i), splat<V>(1));
      V qx = discharge.x.get(i), qy = discharge.y.get(i);
      const V share = kept(table, row, i, h, roughRoot(qx * qx + qy * qy), pace.dt);
      qx *= share;
      qy *= share;
      steady(h, h * cells.u.get(i), h * cells.v.get(i),
             west.swayAt(i) + west.swayAt(i + 1) + own_.sways.x.get(i),
             south.swayAt(i) + north.swayAt(i) + own_.sways.y.get(i), qx, qy);
      discharge.put(i, qx, qy);
      own_.sways.put(i, V{}, V{});
      buffers_.drag.put(i, V{});
    }
  }

  // Notes the water over the lowest pixel of some cells, finds those that are wet, and returns their rate.
  FRESHET_NOINLINE double measure(int row, const TargetRow<Real>& target, Range columns, bool keepsMax,
                                  const Pace<Real>& pace, Range& wet) const {
    Measure one{tableOf(row), target, deepestOf(row, target), keepsMax, pace, V{}, {}};
    const Range inside = overlap(columns, target.own);
    if (!inside.empty()) forEachPack<V>({inside.from & -kLanes<V>, inside.to}, inside, one);
    wet = one.wet;
    return highestLane(one.rate);
  }

  TargetRow<Real> deepestOf(int row, TargetRow<Real> target) const {
    const ptrdiff_t start =
        static_cast<ptrdiff_t>(row) * context_.ground.cells.nx + flood::stripOrigin(strip_);
    target.depth = deepest().depth.template as<Real>() + start;
    target.qx = deepest().qx.template as<Real>() + start;
    target.qy = deepest().qy.template as<Real>() + start;
    return target;
  }

 private:
  using V = Pack<Real>;

  struct Measure {
    TableRow<Real> table;
    TargetRow<Real> source, deepest;
    bool keepsMax;
    Pace<Real> pace;
    V rate;
    Range wet;

    template <class Lanes>
    FRESHET_INLINE void operator()(int i, Lanes lanes) {
      const V zero{};
      const V h = lanes.read(source.depth + i, zero);
      const auto isWet = greater(h, splat<V>(kDryDepth));
      const auto [offset, steepness] = table.storage(i, select(isWet, h, zero));
      const V greatest = h + offset, perDepth = reciprocal(h);
      const V u = select(isWet, lanes.read(source.qx + i, zero) * perDepth, zero);
      const V v = select(isWet, lanes.read(source.qy + i, zero) * perDepth, zero);
      lanes.write(deepest.depth + i, greatest);
      lanes.write(deepest.qx + i, u * greatest);
      lanes.write(deepest.qy + i, v * greatest);
      if (keepsMax) {
        const V before = lanes.read(source.maxDepth + i, zero);
        lanes.write(source.maxDepth + i, select(greater(greatest, before), greatest, before));
      }
      const V waves = roughRoot(splat<V>(kGravity) * select(isWet, h * steepness, zero));
      rate = max(rate, mulAdd(abs(u) + waves, splat<V>(pace.perDx), (abs(v) + waves) * pace.perDy));
      extendSpan(wet, i, laneBits(isWet));
    }
  };

  TableRow<Real> tableOf(int row) const {
    const subgrid::Ground& ground = context_.ground;
    return {ground.tables.as<Real>() + ground.rowStart(strip_, std::clamp(row, 0, ground.cells.ny - 1))};
  }

  FRESHET_INLINE V kept(TableRow<Real> table, int row, int i, V h, V discharge, Real step) {
    const flood::Lattice& cells = context_.ground.cells;
    return table.keptUnderFriction(resistance_, i, h, discharge, own_.drag[row].get(i), splat<V>(cells.dx),
                                   splat<V>(cells.dy), step);
  }

  // Of the level. It is NaN at a wall.
  FRESHET_INLINE static V fallTo(const CellRow<Real>& from, int before, const CellRow<Real>& to, int i) {
    return (from.h.get(before) - to.h.get(i)) + (from.z.get(before) - to.z.get(i));
  }

  FRESHET_INLINE void measureFace(const TableRow<Real>& table, int sills, int row, int i,
                                  const CellRow<Real>& behind, int before, SectionRow<Real>& sections) {
    const CellRow<Real>& cells = buffers_.cells[row];
    const V fall = fallTo(behind, before, cells, i), never = splat<V>(-1);
    const auto falls = greater(fall, V{});
    const auto isFed = greater(select(falls, behind.h.get(before), cells.h.get(i)), V{});
    const V level = own_.greatest[row].get(i) + select(falls, fall, V{});
    const auto [area, width] =
        table.section(sills, i, select(isNan(fall), never, select(isFed, level, never)));
    sections.area.put(i, area);
    sections.width.put(i, width);
  }

  SubgridBuffers<Real> own_{};
  Buffers<Real>& buffers_;
  const flood::SubgridContext& context_;
  Resistance resistance_;
  int strip_ = 0;
};

}  // namespace freshet::FRESHET_TARGET
