#include "flood/features/waves/non_hydrostatic.h"

#include <algorithm>
#include <utility>

#include "flood/cells/raster/activity.h"
#include "flood/features/waves/breaking.h"
#include "flood/scheme/dispatch.h"

namespace freshet::flood {
namespace {

// Of a cell's width. In thinner water the pressure changes no wave that the cells can hold by even 0.1 %.
constexpr double kThinnest = 0.05;
// In depths. Further from water that moves, the pressure has faded to half a per cent.
constexpr double kPressureReach = 3;
// The error of the first guess, which carries on the last two steps, is cut by this factor.
constexpr double kErrorCut = 30;
constexpr int kMostRounds = 400;
// Of the usual step. In a shorter one rounding would outweigh the change of the flow.
constexpr double kSliver = 0.01;

void fillColumns(const RealArray& field, size_t start, Range columns, double value) {
  for (int column = columns.from; column < columns.to; column++) field.set(start + column, value);
}

}  // namespace

NonHydrostatic::NonHydrostatic(Block& cells, const Lattice& lattice, const NonHydrostaticSetup& setup)
    : cells_(cells),
      record_(*setup.record),
      fields_{
          setup.state,  lattice,      cells,        std::max(kThinnest * cells.narrowest(), 100 * kDryDepth),
          newScratch(), newScratch(), newScratch(), newScratch(),
          newScratch(), newScratch(), newScratch(), {newScratch(), newScratch()}},
      rows_(forInstructionSet(cells.numerics.simd, [&](auto set) { return newPressureRows<set>(fields_); })),
      spans_(lattice),
      lastSpans_(lattice),
      stirring_(lattice.ny),
      isSteep_(lattice.ny),
      radii_(lattice.ny),
      sums_(lattice.ny) {}

// Each starts at another place in a page, or they would evict each other from the cache.
RealArray NonHydrostatic::newScratch() {
  const size_t stagger = 112 * (scratch_.size() + 1);
  return sliceOf(scratch_.emplace_back(cells_.count() + stagger, cells_.bed.isFloat64()), stagger,
                 cells_.count());
}

// Outside the spans, all arrays are those of hydrostatic water.
void NonHydrostatic::forget(int row, Range columns) const {
  if (columns.empty()) return;
  const PressureFields& all = fields_;
  const size_t start = static_cast<size_t>(row) * all.lattice.nx;
  for (const RealArray& field :
       {all.pressure, all.earlier, all.pushX, all.pushY, all.owedX, all.owedY, all.broken, all.depthBefore,
        all.east, all.north, all.guesses[0], all.guesses[1]})
    fillColumns(field, start, columns, 0);
  for (const RealArray& field : {all.rising, all.carried}) fillColumns(field, start, columns, NAN);
}

// The sweep takes all that lies between the woken cells of a strip.
void NonHydrostatic::wake(int row, Range columns) const {
  const size_t start = static_cast<size_t>(row) * fields_.lattice.nx;
  for (int from = columns.from; from < columns.to;) {
    const int to = std::min((from / kOwnColumns + 1) * kOwnColumns, columns.to);
    cells_.wake(start + from);
    cells_.wake(start + to - 1);
    from = to;
  }
}

void NonHydrostatic::findSpans() {
  const Lattice& lattice = fields_.lattice;
  cells_.crew.share(lattice.ny, 1 + 16384 / lattice.nx, [&](int /*member*/, size_t from, size_t to) {
    const FlushDenormals flush;
    for (size_t row = from; row < to; row++) stirring_[row] = rows_->findStirring(static_cast<int>(row));
  });
  const double reach = kPressureReach * std::ranges::max(stirring_, {}, &Stirring::deepest).deepest;
  const auto cellsOf = [&](double spacing, int most) {
    return 2 + static_cast<int>(std::min<double>(reach / spacing, most));
  };
  std::swap(spans_, lastSpans_);
  spans_.surround(stirring_, cellsOf(lattice.dx, lattice.nx), cellsOf(lattice.dy, lattice.ny));
  for (int row = 0; row < lattice.ny; row++) {
    const Range now = spans_[row], last = lastSpans_[row];
    forget(row, overlap(last, {0, now.from}));
    forget(row, overlap(last, {now.to, lattice.nx}));
    wake(row, hull(now, last));
  }
}

// Beside open boundaries and structures, and where waves break.
void NonHydrostatic::findHydrostatic() {
  for (const Mark& mark : cells_.marks) {
    if (!mark.isIdle) fields_.makeHydrostatic(cells_.marks.cellOf(mark));
  }
  for (int row = 0; row < fields_.lattice.ny; row++) {
    if (std::exchange(isSteep_[row], 0) == 0) continue;
    const size_t start = static_cast<size_t>(row) * fields_.lattice.nx;
    for (int column = spans_[row].from; column < spans_[row].to; column++) {
      if (fields_.source[start + column] > 0) breakFront(fields_, column, row);
    }
  }
}

void NonHydrostatic::beforeSweep(double from, double to) {
  spans_.forEach(cells_.crew, [&](int row, Range columns) { rows_->payOwed(row, columns); });
  findSpans();
  spans_.forEach(cells_.crew, [&](int row, Range columns) {
    isSteep_[row] = rows_->measure(row, columns, to - from) ? 1 : 0;
  });
  findHydrostatic();
}

// A boundary that knows how its surface moves gives the pressure in its cells.
void NonHydrostatic::imposeAtBoundaries() const {
  for (const Mark& mark : cells_.marks) {
    if (mark.condition.lift == 0 || !spans_[mark.row].holds(mark.column)) continue;
    const size_t cell = cells_.marks.cellOf(mark);
    const double depth = cells_.depth[cell];
    const double pressure = depth * std::clamp(mark.condition.lift, -kGravity, kGravity) / 3;
    fields_.source.set(cell, pressure);
    fields_.guesses[0].set(cell, pressure);
  }
}

// The spectrum is known beforehand, and so is the number of rounds that it takes. Returns that.
int NonHydrostatic::solve(double radius) {
  const double wanted = std::ceil(std::acosh(kErrorCut) / std::acosh(1 / std::clamp(radius, 1e-6, 1 - 1e-9)));
  if (wanted > kMostRounds) record_.mostRounds = std::max(record_.mostRounds, wanted);
  const auto rounds = static_cast<int>(std::min<double>(wanted, kMostRounds));
  double weight = 1;
  for (int round = 0; round < rounds; round++) {
    spans_.forEach(cells_.crew, [&](int row, Range columns) { rows_->relax(row, columns, round, weight); });
    weight = 1 / (1 - radius * radius * (round == 0 ? 0.5 : 0.25 * weight));
  }
  return rounds;
}

void NonHydrostatic::afterSweep(double dt) {
  const bool isSliver = dt < kSliver * record_.usualStep;
  record_.usualStep = std::max(dt, 0.5 * record_.usualStep);
  if (isSliver) {
    return spans_.forEach(cells_.crew, [&](int row, Range columns) {
      for (const RealArray& owed : {fields_.owedX, fields_.owedY})
        fillColumns(owed, static_cast<size_t>(row) * fields_.lattice.nx, columns, 0);
    });
  }
  std::ranges::fill(radii_, 0);
  spans_.forEach(cells_.crew,
                 [&](int row, Range columns) { radii_[row] = rows_->assemble(row, columns, dt); });
  imposeAtBoundaries();
  const int rounds = solve(std::ranges::max(radii_));
  spans_.forEach(cells_.crew,
                 [&](int row, Range columns) { sums_[row] = rows_->finish(row, columns, rounds, dt); });
  for (PressureSums& ofRow : sums_) {
    const auto [squares, byDepth, byCell] = std::exchange(ofRow, {});
    record_.sums.squares += dt * squares;
    record_.sums.byDepth += dt * byDepth;
    record_.sums.byCell += dt * byCell;
  }
}

}  // namespace freshet::flood
