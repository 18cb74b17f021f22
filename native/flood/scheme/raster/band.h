#pragma once

// One step of the shallow-water equations on a band of rows, in place:
//
//   ∂h/∂t + ∇·q = rain - infiltration
//   ∂q/∂t + ∇·(q q / h) + g h ∇(z + h) = -g n² q |q| / h^(7/3)
//
// Each strip is swept from south to north, with every stage a row behind the one that feeds it. Rows near the
// edge of a band are worked out by both neighbours from the same numbers, so the bands leave no trace.

#include "flood/scheme/raster/fluxes.h"
#include "flood/scheme/raster/hazards.h"
#include "flood/scheme/raster/marked_faces.h"
#include "flood/scheme/raster/open_pixels.h"
#include "flood/scheme/raster/physics.h"
#include "flood/scheme/raster/predict.h"
#include "flood/scheme/raster/stage.h"
#include "flood/scheme/raster/staircases.h"
#include "flood/scheme/raster/subgrid.h"
#include "flood/scheme/raster/update.h"

namespace freshet::FRESHET_TARGET {

using flood::kHaloRows;

template <class Real>
class BandSweeper final : public flood::Sweeper {
 public:
  explicit BandSweeper(const flood::SweepContext& context)
      : patch_(context.patch),
        activity_(context.activity),
        hazards_(context.hazards),
        marked_(buffers_, context),
        physics_(buffers_, patch_),
        staircases_(buffers_, patch_, context.marks) {
    buffers_.roughness[0].fill(static_cast<Real>(patch_.roughness.uniform));
    if (context.subgrid != nullptr) {
      subgrid_ = std::make_unique<SubgridStages<Real>>(buffers_, *context.subgrid);
      open_ = std::make_unique<OpenPixels<Real>>(buffers_, context);
    }
    // Wet margins keep the outermost halo columns, which nothing depends on, off the slow path for shores.
    for (CellRow<Real>& row : buffers_.cells.items) row.h[-1] = row.h[kStripColumns] = 1;
  }

  void saveHalo(Range band) override {
    if (band.from == 0 && band.to == patch_.ny) return;
    halo_.resize(size_t{2} * kHaloRows * 3 * patch_.nx);
    for (int k = 0; k < kHaloRows; k++) {
      for (const int row : {band.from - 1 - k, band.to + k}) {
        if (row < 0 || row >= patch_.ny) continue;
        Real* copy = haloRow(band, row);
        for (const RealArray& field : {patch_.depth, patch_.qx, patch_.qy}) {
          copy = std::copy_n(field.as<Real>() + offset(row), patch_.nx, copy);
        }
      }
    }
  }

  flood::SweepReport sweep(Range band, const flood::Step& step) override {
    const FlushDenormals flush;
    begin(band, step);
    rims_.resize(static_cast<size_t>(band.to - band.from));
    gain_ = step.gain.values.as<Real>();
    evenGain_ = step.gain.uniform;
    const bool gains = gain_ != nullptr || step.gain.uniform != 0 || step.restless || subgrid_;
    if (gains) {
      for (Row<Real>& row : buffers_.gain.items) row.fill(static_cast<Real>(step.gain.uniform));
    }
    for (strip_ = 0; strip_ < activity_.strips(); strip_++) {
      marked_.begin(origin());
      if (subgrid_) subgrid_->begin(strip_, step.resistance);
      staircases_.begin(origin(), step);
      busy_ = activity_.busyRows(strip_, {band.from - kHaloRows, band.to + kHaloRows + 1});
      if (subgrid_) {
        step.order == 1 ? sweepStrip<1, true, true>() : sweepStrip<2, true, true>();
      } else if (step.order == 1) {
        gains ? sweepStrip<1, true>() : sweepStrip<1, false>();
      } else {
        gains ? sweepStrip<2, true>() : sweepStrip<2, false>();
      }
      if (!subgrid_) addRestingRates();
    }
    return report();
  }

  flood::SweepReport survey(Range band, double time) override {
    const FlushDenormals flush;
    begin(band, {});
    for (int row = band.from; row < band.to; row++) {
      for (strip_ = 0; strip_ < activity_.strips(); strip_++) {
        Range wet;
        if (subgrid_) {
          subgrid_->begin(strip_);
          wet = measure(row, kWholeStrip, time);
        } else {
          if (hazards_.lastWet) trackHazards(patch_, hazards_, targetRow(row), kWholeStrip, time);
          restingRate_ = std::max(restingRate_, surveyRow(targetRow(row), kWholeStrip, pace_, wet));
        }
        activity_.setStirred(strip_, row, wet);
        activity_.resting(strip_, row) = {};
      }
    }
    return report();
  }

 private:
  using V = Pack<Real>;
  static constexpr int kGranule = std::max(kLanes<V>, kHaloColumns);
  static constexpr int kPrefetchRows = 2;
  static constexpr Range kWholeStrip{0, kStripColumns};

  // The columns of a row that a step may change.
  struct Stretch {
    int row = 0;
    Range columns;
  };

  // The rows that the stages have in hand, from north to south.
  struct Window {
    Stretch next, staged{next.row - 1, {}}, predicted{next.row - 2, {}}, limited{next.row - 3, {}},
        updated{next.row - 4, {}};

    FRESHET_INLINE void advance(const Stretch& coming) { *this = {coming, next, staged, predicted, limited}; }
    FRESHET_INLINE bool isIdle() const {
      return (next.columns.to | staged.columns.to | predicted.columns.to | limited.columns.to |
              updated.columns.to) == 0;
    }
  };

  // The scheme, from south to north. Each stage works on the newest row that the stages before it have made
  // ready. They are all in the band, or among the rows around it that those depend on.
  template <int kOrder, bool kGain, bool kSubgrid = false>
  void sweepStrip() {
    const Range rows =
        overlap({busy_.from - 1, busy_.to + kHaloRows}, {band_.from - kHaloRows, band_.to + kHaloRows});
    Window window{.next = stretchOf(rows.from)};
    for (int row = rows.from; row < rows.to; row++) {
      window.advance(stretchOf(row + 1));
      const auto& [next, staged, predicted, limited, updated] = window;
      staircases_.forget(predicted.row);
      if (window.isIdle()) continue;
      // Depth and velocity of the cells.
      stage<kSubgrid>(staged.row, surround(next.columns, staged.columns, predicted.columns));
      // Their slopes, and the state on their faces half a step on.
      if (isNear(predicted, 2)) predict<kOrder, kGain, kSubgrid>(predicted.row, predicted.columns);
      // The fluxes between two such rows. Now all four faces of the lower row have theirs.
      if (predicted.row >= band_.from - 1)
        fluxesNorthwards<kSubgrid>(predicted.row, limited.columns, predicted.columns);
      // No cell gives more than it has.
      if (isNear(limited, 1))
        limitOutflows<Real, kGain, kSubgrid>(buffers_, limited.row, limited.columns, marked_.marks(),
                                             origin(), pace_);
      // The new state: fluxes and gravity, then friction.
      if (isNear(updated, 0)) update<kOrder, kGain, kSubgrid>(updated.row, updated.columns);
      // These come last, as they take the buffer of the row that has just been updated.
      if (isNear(predicted, 1)) fluxesEastwards<kSubgrid>(predicted.row, predicted.columns);
    }
  }

  FRESHET_INLINE Stretch stretchOf(int row) const { return {row, span(strip_, row)}; }

  // Whether it has any columns, and lies in the band or within some rows of it.
  FRESHET_INLINE bool isNear(const Stretch& stretch, int rows) const {
    return !stretch.columns.empty() && stretch.row >= band_.from - rows && stretch.row < band_.to + rows;
  }

  // The cells that the slopes of three rows read in the middle one. Still water there is skipped, but not
  // dry.
  static Range surround(Range above, Range middle, Range below) {
    const Range wider = middle.empty() ? middle : Range{middle.from - kGranule, middle.to + kGranule};
    return overlap(hull(wider, hull(above, below)), kWholeStrip);
  }

  // Still water limits the step too. Its rate changes only when the sweep's span does.
  void addRestingRates() {
    flood::Activity::Resting* rows = &activity_.resting(strip_, 0);
    double highest = restingRate_;
    for (int row = band_.from; row < band_.to; row++) {
      flood::Activity::Resting& resting = rows[row];
      if (!busy_.holds(row) && resting.around.to == 0 && !(resting.rate > highest)) continue;
      const Range swept = span(strip_, row);
      if (swept != resting.around) {
        const Range suspect = resting.rate > 0 ? kWholeStrip : resting.around;
        resting = {swept, 0};
        for (const Range side : {Range{0, swept.from}, Range{swept.to, kStripColumns}}) {
          Range wet;
          const Range columns = overlap(side, suspect);
          if (!columns.empty())
            resting.rate = std::max(resting.rate, surveyRow(targetRow(row), columns, pace_, wet));
        }
      }
      highest = std::max(highest, resting.rate);
    }
    restingRate_ = highest;
  }

  flood::SweepReport report() const {
    flood::SweepReport report{std::max(restingRate_, highestLane(rate_))};
    for (int lane = 0; lane < kLanes<V>; lane++) {
      report.finite = report.finite && std::isfinite(laneOf(probe_, lane) + laneOf(rate_, lane));
    }
    return report;
  }

  template <bool kSubgrid>
  void stage(int row, Range columns) {
    if (columns.empty()) return;
    const ptrdiff_t start = offset(row) + origin();
    const ptrdiff_t ahead = offset(kPrefetchRows);
    const bool exists = row >= 0 && row < patch_.ny;
    const Range inside = exists ? Range{-origin(), patch_.nx - origin()} : Range{};
    SourceRow<Real> source{patch_.depth.as<Real>() + start,
                           patch_.qx.as<Real>() + start,
                           patch_.qy.as<Real>() + start,
                           patch_.bed.as<Real>() + start,
                           inside,
                           ahead};
    if (exists && !band_.holds(row)) {
      source.depth = haloRow(band_, row) + origin();
      source.qx = source.depth + patch_.nx;
      source.qy = source.qx + patch_.nx;
    }
    CellRow<Real>& cells = buffers_.cells[row];
    stageCells(source, columns, cells);
    if (const Real* roughness = patch_.roughness.values.as<Real>()) {
      stageField(roughness + start, inside, ahead, columns, buffers_.roughness[row]);
    }
    if (gain_ != nullptr) stageField(gain_ + start, inside, ahead, columns, buffers_.gain[row]);
    if (band_.holds(row)) passRim(row, columns);
    if constexpr (kSubgrid) {
      if (gain_ == nullptr) buffers_.gain[row].fill(static_cast<Real>(evenGain_));
      subgrid_->lookUp(row, columns);
    }
  }

  FRESHET_INLINE void passRim(int row, Range columns) {
    CellRow<Real>& cells = buffers_.cells[row];
    Rim<Real>& rim = rims_[row - band_.from];
    if (columns.from == 0 && span(strip_ - 1, row).holds(flood::kOwnColumns)) rim.restore(cells);
    if (columns.holds(flood::kOwnColumns)) rim.save(cells);
  }

  template <int kOrder, bool kGain, bool kSubgrid>
  void predict(int row, Range columns) {
    if constexpr (kSubgrid) {
      subgrid_->template predict<kOrder>(row, columns, pace_);
      marked_.predict(row, columns, subgrid_->template predictor<kOrder>(row, pace_));
      subgrid_->findDrag(row, columns, pace_);
      if (pushed_) physics_.push(row, origin(), columns, pace_, &subgrid_->steepnessOf(row));
      if constexpr (kOrder == 2) subgrid_->slowHalfway(row, columns, pace_);
      return open_->solve(row, origin(), columns, marked_, pace_);
    } else {
      const Range shallow = predictRow<Real, kOrder, kGain>(buffers_, row, columns, pace_);
      const Range marked =
          marked_.predict(row, columns, Predictor<Real, kOrder, kGain>(buffers_, row, pace_));
      staircases_.note(row, columns, hull(shallow, marked));
    }
    if (pushed_) physics_.push(row, origin(), columns, pace_);
    if (!plain_) {
      physics_.slowHalfway(row, columns, roughnessOf(row), pace_);
    } else if constexpr (kOrder == 2) {
      slowHalfway(buffers_.cells[row].h, roughnessOf(row), pace_.dt / 2, columns, buffers_.velocity[row],
                  buffers_.dragHalfway[row]);
    }
    marked_.solveEdges(row, columns);
  }

  // Faces that only one of the two rows reaches lie between dry or still cells.
  template <bool kSubgrid>
  void fluxesNorthwards(int row, Range below, Range above) {
    FluxRow<Real>& fluxes = buffers_.northwards[row];
    const Range both = overlap(below, above);
    if (below != above) {
      for (const Range one : {below, above}) {
        clearFluxes(fluxes, {one.from, std::min(one.to, both.from)});
        clearFluxes(fluxes, {std::max(one.from, both.to), one.to});
      }
    }
    if (both.empty()) return;
    findFluxes<false, kSubgrid>(row, both, fluxes);
    marked_.impose(row - 1, both, Side::North, fluxes);
    marked_.impose(row, both, Side::South, fluxes);
  }

  template <bool kAlongX, bool kSubgrid>
  FRESHET_INLINE void findFluxes(int row, Range columns, FluxRow<Real>& fluxes) {
    if constexpr (kSubgrid) {
      subgrid_->template findFluxes<kAlongX>(row, columns, pace_, fluxes);
    } else {
      fluxRow<Real, kAlongX>(buffers_, row, columns, fluxes);
    }
    if (!plain_) physics_.template holdResting<kAlongX>(row, columns, fluxes);
  }

  template <bool kSubgrid>
  void fluxesEastwards(int row, Range columns) {
    FluxRow<Real>& fluxes = buffers_.eastwards[row];
    findFluxes<true, kSubgrid>(row, columns, fluxes);
    fluxes.set(columns.from, {});
    fluxes.set(columns.to, {});
    marked_.impose(row, columns, Side::West, fluxes);
    marked_.impose(row, columns, Side::East, fluxes);
  }

  template <int kOrder, bool kGain, bool kSubgrid>
  void update(int row, Range columns) {
    const TargetRow<Real> target = targetRow(row);
    const bool keepsMax = !hazards_.lastWet && !kSubgrid;
    const Range own = overlap(columns, target.own);
    if constexpr (kSubgrid)
      open_->settle(row, origin(), own, subgrid_->steepnessOf(row), pace_, subgrid_->sways());
    const Range woken = activity_.stirred(strip_, row);
    const Range stirred = updateRow < Real, kGain,
                kGain && !kSubgrid > (buffers_, row, columns, target, keepsMax, pace_, probe_);
    activity_.setStirred(strip_, row, stirred);
    if constexpr (kSubgrid) {
      subgrid_->slow(row, columns, pace_);
      V ofMeans{};
      finishRow(buffers_, DragInRow<Real>{buffers_.drag}, columns, target, pace_, ofMeans);
      probe_ += ofMeans;
      measure(row, columns, end_);
    } else {
      staircases_.giveBack(row, columns, roughnessOf(row), pace_);
      finish<kOrder>(row, columns, target);
      if (hazards_.lastWet) trackHazards(patch_, hazards_, target, hull(woken, stirred), end_);
    }
    marked_.readOutflows(row, own);
    if constexpr (kSubgrid) open_->addToProbes(row, origin(), own, patch_);
  }

  // On subgrid terrain the rate and the maps go by the tables, and no water is skipped. Returns what is wet.
  Range measure(int row, Range columns, double time) {
    const TargetRow<Real> target = targetRow(row);
    Range wet;
    restingRate_ =
        std::max(restingRate_, subgrid_->measure(row, target, columns, !hazards_.lastWet, pace_, wet));
    if (hazards_.lastWet)
      trackHazards(subgrid_->deepest(), hazards_, subgrid_->deepestOf(row, target), columns, time);
    return wet;
  }

  template <int kOrder>
  void finish(int row, Range columns, const TargetRow<Real>& target) {
    const Row<Real>& roughness = roughnessOf(row);
    if (!plain_) {
      physics_.slow(row, columns, roughness, pace_);
    } else if constexpr (kOrder == 2 && std::is_same_v<Real, float>) {
      const DragFromHalfway<Real> drag{buffers_.cells[row].h, buffers_.dragHalfway[row], roughness, pace_.dt};
      return finishRow(buffers_, drag, columns, target, pace_, rate_);
    } else {
      dragRow(buffers_.depth, roughness, pace_.dt, columns, buffers_.drag);
    }
    finishRow(buffers_, DragInRow<Real>{buffers_.drag}, columns, target, pace_, rate_);
  }

  void begin(Range band, const flood::Step& step) {
    band_ = band;
    end_ = step.end;
    rate_ = probe_ = V{};
    restingRate_ = 0;
    pace_ = {static_cast<Real>(step.dt),
             static_cast<Real>(1 / patch_.dx),
             static_cast<Real>(1 / patch_.dy),
             static_cast<Real>(step.dt / patch_.dx),
             static_cast<Real>(step.dt / patch_.dy),
             static_cast<Real>(step.limiter / 2)};
    plain_ = step.resistance.isManningAlone();
    pushed_ = step.forces.act();
    physics_.begin(step);
  }

  // The active columns in whole packs; {0, 0} if there are none.
  FRESHET_INLINE Range span(int strip, int row) const {
    const Range active = activity_.active(strip, row);
    if (active.empty()) return {};
    return {active.from & -kGranule, (active.to + kGranule - 1) & -kGranule};
  }

  FRESHET_INLINE TargetRow<Real> targetRow(int row) const {
    const ptrdiff_t start = offset(row) + origin();
    return {patch_.depth.as<Real>() + start,
            patch_.remainder.as<Real>() + start,
            patch_.qx.as<Real>() + start,
            patch_.qy.as<Real>() + start,
            patch_.maxDepth.as<Real>() + start,
            {kHaloColumns, std::min(kStripColumns - kHaloColumns, patch_.nx - origin())},
            offset(kPrefetchRows)};
  }

  const Row<Real>& roughnessOf(int row) { return buffers_.roughness[patch_.roughness.values ? row : 0]; }
  int origin() const { return flood::stripOrigin(strip_); }
  ptrdiff_t offset(int row) const { return static_cast<ptrdiff_t>(row) * patch_.nx; }
  Real* haloRow(Range band, int row) {
    return halo_.data() + 3 * offset(row < band.from ? band.from - 1 - row : kHaloRows + row - band.to);
  }

  Buffers<Real> buffers_{};
  V rate_;
  V probe_;
  double restingRate_ = 0;
  double end_ = 0;
  const flood::Patch& patch_;
  flood::Activity& activity_;
  const flood::Hazards& hazards_;
  MarkedFaces<Real> marked_;
  Physics<Real> physics_;
  Staircases<Real> staircases_;
  std::unique_ptr<SubgridStages<Real>> subgrid_;
  std::unique_ptr<OpenPixels<Real>> open_;
  double evenGain_ = 0;
  bool plain_ = true;  // Manning's friction, and nothing else that slows the water
  bool pushed_ = false;
  std::vector<Real> halo_;
  std::vector<Rim<Real>> rims_;  // by row of the band
  const Real* gain_ = nullptr;
  Pace<Real> pace_{};
  Range band_;
  Range busy_;  // the rows of the strip in hand that have any span
  int strip_ = 0;
};

inline flood::Sweeper* newSweeper(const flood::SweepContext& context) {
  if (context.patch.depth.isFloat64()) return new BandSweeper<double>(context);
  return new BandSweeper<float>(context);
}

}  // namespace freshet::FRESHET_TARGET
