#include "flood/solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace freshet::flood {
namespace {

constexpr size_t kNoCell = SIZE_MAX;

// Water at rest has only its wave speed to go by, yet a thin sheet on a slope soon runs far faster. So the
// first step is no longer than it takes to slide half a cell, and each next one at most twice the last.
double slidingTime(const Patch& patch) {
  const double cell = std::min(patch.dx, patch.dy);
  return std::max(std::sqrt(cell / (kGravity * patch.steepestBedSlope())), 2 * cell / kAbsurdSpeed);
}

}  // namespace

Solver::Solver(Setup setup)
    : patch_(setup.patch),
      clock_(*setup.clock),
      order_(setup.order),
      threads_(setup.threads),
      simd_(setup.simd),
      firstStep_(slidingTime(patch_)),
      activity_(patch_),
      hazards_(setup.hazards),
      gain_(patch_, std::move(setup.gain)),
      gauges_(patch_, std::move(setup.gauges)) {
  for (InflowSetup& inflow : setup.inflows)
    forcings_.push_back(std::make_unique<Inflow>(patch_, std::move(inflow)));
  for (BoundarySetup& boundary : setup.boundaries) {
    forcings_.push_back(std::make_unique<Boundary>(patch_, marks_, std::move(boundary)));
  }
  for (SectionSetup& section : setup.sections) {
    gauges_.follow(*section.crossing);
    forcings_.push_back(std::make_unique<Section>(patch_, probes_, std::move(section)));
  }
  marks_.arrange(patch_);
  probes_.arrange(patch_);
}

void Solver::divideEvenly() {
  constexpr size_t kLeastCells = 65536;
  const size_t most = team_ ? std::min(threads_, patch_.ny) : 1;
  const auto count = static_cast<int64_t>(std::clamp<size_t>(patch_.cells() / kLeastCells, 1, most));
  bands_.clear();
  for (int64_t k = 0; k < count; k++) {
    bands_.push_back(
        {static_cast<int>(patch_.ny * k / count), static_cast<int>(patch_.ny * (k + 1) / count)});
  }
}

template <class Task>
SweepReport Solver::onBands(const Task& task) {
  while (sweepers_.size() < bands_.size())
    sweepers_.push_back(makeSweeper(simd_, {patch_, activity_, marks_, probes_, hazards_}));
  if (bands_.size() == 1) return task(*sweepers_[0], bands_[0]);
  reports_.resize(bands_.size());
  team_->run(static_cast<int>(bands_.size()), [&](int k) { reports_[k] = task(*sweepers_[k], bands_[k]); });
  SweepReport merged;
  for (const SweepReport& report : reports_) {
    merged = {std::max(merged.rate, report.rate), merged.finite && report.finite};
  }
  return merged;
}

double Solver::storedVolume() {
  std::vector<double> rows(static_cast<size_t>(patch_.ny));
  divideEvenly();
  onBands([&](Sweeper& /*sweeper*/, Range band) {
    for (int row = band.from; row < band.to; row++) rows[row] = patch_.auditRow(row);
    return SweepReport{};
  });
  Sum total;
  for (const double row : rows) total.add(row);
  return total.value() * patch_.cellArea();
}

StepLimit Solver::longestStep(double rate) {
  StepLimit step{std::min(kCourant / rate, kLongestStep), kNoCell};
  const double longest = clock_.longestNext > 0 ? clock_.longestNext : firstStep_;
  bool moves = rate > 0;
  if (moves) step.dt = std::min(step.dt, longest);
  for (const auto& forcing : forcings_) allowFor(*forcing, clock_.time, step, moves);
  allowFor(gain_, clock_.time, step, moves);
  if (moves) step.dt = std::min(step.dt, longest);
  clock_.longestNext = rate > 0 ? kGrowth * step.dt : 0;
  return step;
}

SweepReport Solver::step(double to) {
  const double from = clock_.time;
  gauges_.beforeStep(from, to);
  for (const auto& forcing : forcings_) forcing->beforeSweep(from, to, activity_);
  const Step step{to, to - from, order_, gain_.beginStep(from, to), gain_.soaks()};
  activity_.divide(threads_, bands_);
  onBands([&](Sweeper& sweeper, Range band) {
    activity_.plan(band, gain_.raining());
    gain_.fill(band, activity_);
    sweeper.saveHalo(band);
    return SweepReport{};
  });
  const SweepReport report = onBands([&](Sweeper& sweeper, Range band) { return sweeper.sweep(band, step); });
  gain_.endStep();
  for (const auto& forcing : forcings_) forcing->afterSweep(step.dt);
  gauges_.afterStep(from, to);
  clock_.time = to;
  clock_.steps++;
  clock_.lastStep = step.dt;
  return report;
}

Outcome Solver::advance(double until, double lastStep, const std::atomic<bool>& stop) {
  team_ = std::make_unique<Team>();
  Outcome outcome;
  outcome.storedBefore = storedVolume();
  SweepReport report =
      onBands([&](Sweeper& sweeper, Range band) { return sweeper.survey(band, clock_.time); });
  if (std::isnan(outcome.storedBefore)) outcome.ending = Ending::UnsoundStart;
  while (outcome.ending == Ending::Reached && clock_.time < until && clock_.steps < lastStep) {
    if (stop.load(std::memory_order_relaxed)) {
      outcome.ending = Ending::Stopped;
      break;
    }
    const double longestBefore = clock_.longestNext;
    const StepLimit limit = longestStep(report.rate);
    const double to = endOfStep(clock_.time, limit.dt, until);
    if (!(limit.dt >= std::min(std::min(patch_.dx, patch_.dy) / kAbsurdSpeed, 1.0)) || !(to > clock_.time)) {
      clock_.longestNext = longestBefore;
      outcome = {Ending::Collapsed, limit.cell == kNoCell ? patch_.fastestCell() : limit.cell, limit.dt,
                 outcome.storedBefore};
      break;
    }
    report = step(to);
    if (!report.finite) outcome.ending = Ending::NonFinite;
  }
  outcome.storedAfter = storedVolume();
  if (std::isnan(outcome.storedAfter) && outcome.ending != Ending::UnsoundStart)
    outcome.ending = Ending::NonFinite;
  if (outcome.ending == Ending::UnsoundStart || outcome.ending == Ending::NonFinite) {
    outcome.cell = patch_.firstUnsoundCell().value_or(patch_.fastestCell());
  }
  team_.reset();
  return outcome;
}

}  // namespace freshet::flood
