#include "flood/loop/solver.h"

#include <algorithm>
#include <cmath>

namespace freshet::flood {
namespace {

// The next multiple of a step. What lies within rounding of one counts as on it.
double endOfFixedStep(double time, double step, double until) {
  const double next = (std::floor(time / step + 1e-6) + 1) * step;
  return next > until - 1e-6 * step ? until : next;
}

}  // namespace

Solver::Solver(const Pacing& pacing, const MakeCells& makeCells)
    : clock_(*pacing.clock),
      fixedStep_(pacing.fixedStep),
      crew_(pacing.threads),
      cells_(makeCells(crew_)),
      stepper_(*cells_, pacing.courant, pacing.fixedStep > 0),
      gauges_(*cells_) {}

void Solver::start() {
  stepper_.start();
  if (!std::isnan(takeUp())) stepper_.surveyFeatures(clock_.time);
  show();
}

void Solver::show() {
  if (!isShown_) cells_->giveBack();
  isShown_ = true;
}

// Returns the stored volume.
double Solver::takeUp() {
  if (isShown_) cells_->takeUp();
  isShown_ = false;
  return stepper_.storedVolume();
}

double Solver::storedVolume() {
  const bool wasShown = isShown_;
  const double stored = takeUp();
  if (wasShown) show();
  return stored;
}

Outcome Solver::stepTo(double to) {
  const double from = clock_.time;
  gauges_.beforeStep(from, to);
  const Outcome outcome = stepper_.step(from, to);
  gauges_.afterStep(from, to);
  clock_.time = to;
  clock_.steps++;
  clock_.lastStep = to - from;
  return outcome;
}

Outcome Solver::stepIfAllowed(double to) {
  if (to > horizon_) return {Ending::Stopped};
  bool moves = false;
  const StepLimit limit = stepper_.longestStep(clock_.time, to - clock_.time, moves);
  if (moves && !(limit.dt >= to - clock_.time)) return {Ending::TooLong, limit.cell, limit.dt};
  return stepTo(to);
}

Outcome Solver::stepTowards(double until) {
  if (fixedStep_ > 0) return stepIfAllowed(endOfFixedStep(clock_.time, fixedStep_, until));
  bool moves = false;
  // Each step is at most twice the last.
  const double longest = clock_.longestNext > 0 ? clock_.longestNext : stepper_.firstStep();
  const StepLimit limit = stepper_.longestStep(clock_.time, longest, moves);
  const double to = endOfStep(clock_.time, limit.dt, until);
  if (stepper_.hasCollapsed(limit.dt) || !(to > clock_.time))
    return {Ending::Collapsed, limit.cell, limit.dt};
  if (to > horizon_) return {Ending::Stopped};
  clock_.longestNext = stepper_.isWet() ? kGrowth * limit.dt : 0;
  return stepTo(to);
}

void Solver::blameCell(Outcome& outcome) {
  if (outcome.ending <= Ending::Stopped) return;
  show();
  if (outcome.ending == Ending::UnsoundStart || outcome.ending == Ending::NonFinite) {
    outcome.cell = cells_->firstUnsoundCell();
  } else if (outcome.cell == kNoCell) {
    outcome.cell = cells_->fastestCell();
  }
}

Outcome Solver::stepOnce(double dt) {
  Outcome outcome{Ending::UnsoundStart};
  if (!std::isnan(takeUp())) {
    stepper_.survey(clock_.time);
    outcome = dt > 0 ? stepIfAllowed(clock_.time + dt) : stepTowards(INFINITY);
  }
  show();
  if (outcome.ending == Ending::Reached) outcome.dt = clock_.lastStep;
  blameCell(outcome);
  return outcome;
}

Outcome Solver::advance(double until, double lastStep, const std::atomic<bool>& stop) {
  crew_.summon();
  const double storedBefore = takeUp();
  Outcome outcome{std::isnan(storedBefore) ? Ending::UnsoundStart : Ending::Reached};
  if (outcome.ending == Ending::Reached) stepper_.survey(clock_.time);
  while (outcome.ending == Ending::Reached && clock_.time < until && clock_.steps < lastStep) {
    const bool stops = cells_->split.most(stop.load(std::memory_order_relaxed) ? 1 : 0) > 0;
    outcome = stops ? Outcome{Ending::Stopped} : stepTowards(until);
  }
  outcome.storedBefore = storedBefore;
  outcome.storedAfter = stepper_.storedVolume();
  if (std::isnan(outcome.storedAfter) && outcome.ending != Ending::UnsoundStart)
    outcome.ending = Ending::NonFinite;
  blameCell(outcome);
  crew_.dismiss();
  return outcome;
}

}  // namespace freshet::flood
