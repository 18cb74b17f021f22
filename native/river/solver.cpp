#include "river/solver.h"

#include <algorithm>
#include <utility>

namespace freshet::river {
namespace {

template <class Node>
struct Limiter {
  const Node& node;
  const Channels& channels;

  StepLimit limit(double from, double to) const { return node.limit(channels, from, to); }
};

template <class Node>
void allowForAll(const std::vector<Node>& nodes, const Channels& channels, double time, StepLimit& step,
                 bool& acts) {
  for (const Node& node : nodes) {
    const Limiter<Node> limiter{node, channels};
    allowFor(limiter, time, step, acts);
  }
}

}  // namespace

Solver::Solver(Setup setup)
    : setup_(std::move(setup)),
      clock_(*setup_.clock),
      channels_(setup_.cells, setup_.channels, setup_.water) {
  if (setup_.dampedSteps > 0) channels_.damp(setup_.dampedSteps);
  for (size_t i = 0; i < channels_.size(); i++) {
    const CellSetup& cell = setup_.cells[i];
    shortest_ = std::min(shortest_, channels_.length(i));
    if (cell.ahead == 0 || i + 1 == channels_.size()) continue;
    // No longer than it takes water at rest to slide half a cell.
    firstStep_ = std::min(
        firstStep_, 2 * cell.ahead / std::sqrt(kGravity * std::abs(setup_.cells[i + 1].bed - cell.bed)));
  }
}

double Solver::storedVolume() {
  channels_.survey();
  return std::isnan(channels_.rate()) ? std::nan("") : channels_.storedVolume();
}

StepLimit Solver::longestStep() {
  StepLimit step{std::min(kCourant / channels_.rate(), kLongestStep), channels_.fastestCell()};
  const double longest = clock_.longestNext > 0 ? clock_.longestNext : firstStep_;
  bool moves = channels_.rate() > 0;
  if (moves) step.dt = std::min(step.dt, longest);
  allowForAll(setup_.boundaries, channels_, clock_.time, step, moves);
  allowForAll(setup_.inflows, channels_, clock_.time, step, moves);
  if (moves) step.dt = std::min(step.dt, longest);
  return step;
}

void Solver::step(double to) {
  const double from = clock_.time;
  for (const Inflow& inflow : setup_.inflows) inflow.apply(channels_, from, to);
  channels_.predict(to - from);
  for (const Boundary& boundary : setup_.boundaries) boundary.apply(channels_, from, to);
  for (const Junction& junction : setup_.junctions) junction.apply(channels_, to - from);
  for (const InlineStructure& structure : setup_.structures) structure.apply(channels_, from, to);
  channels_.update(to - from);
  clock_.time = to;
  clock_.steps++;
  clock_.lastStep = to - from;
}

Outcome Solver::advance(double until, double lastStep, const std::atomic<bool>& stop) {
  Outcome outcome;
  outcome.storedBefore = storedVolume();
  if (std::isnan(outcome.storedBefore)) outcome.ending = Ending::UnsoundStart;
  while (outcome.ending == Ending::Reached && clock_.time < until && clock_.steps < lastStep) {
    const StepLimit limit = longestStep();
    const double to = endOfStep(clock_.time, limit.dt, until);
    if (stop.load(std::memory_order_relaxed)) {
      outcome.ending = Ending::Stopped;
    } else if (!(limit.dt >= std::min(shortest_ / kAbsurdSpeed, 1.0)) || !(to > clock_.time)) {
      return {Ending::Collapsed, limit.cell, limit.dt, outcome.storedBefore, channels_.storedVolume()};
    } else {
      clock_.longestNext = channels_.rate() > 0 ? kGrowth * limit.dt : 0;
      step(to);
      if (std::isnan(channels_.rate())) outcome.ending = Ending::NonFinite;
    }
  }
  outcome.cell = channels_.fastestCell();
  outcome.storedAfter = channels_.storedVolume();
  return outcome;
}

}  // namespace freshet::river
