#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "flood/loop/gauges.h"
#include "flood/loop/stepper.h"

namespace freshet::flood {

struct Pacing {
  Clock* clock = nullptr;
  int threads = 1;
  double courant = kCourant;
  double fixedStep = 0;  // zero leaves it to the flow
};

// The time loop of the 2D model. Put its features on `stepper()`, and `start` it, before anything else.
class Solver {
 public:
  using MakeCells = std::function<std::unique_ptr<Cells>(Crew&)>;

  Solver(const Pacing& pacing, const MakeCells& makeCells);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() = default;

  Stepper& stepper() { return stepper_; }
  Gauges& gauges() { return gauges_; }

  // The features fill in the fields that follow from the water.
  void start();

  // Steps to a time or to a count of steps, whichever comes first.
  Outcome advance(double until, double lastStep, const std::atomic<bool>& stop);
  // An advance stops before a step that would end after this time, for which something is yet to be read.
  // The step is not shortened, so the pause changes no bit.
  void pauseShortOf(double time) { horizon_ = time; }
  // A nest steps arrays of its own. This brings the caller's up to date after an advance, and the next one
  // takes up whatever the caller then writes to them. Any other cells step the caller's arrays themselves.
  void show();

  // One step on the calling thread, of a length that the flow chooses unless `dt` is above zero. The outcome
  // has that length, but no volumes.
  Outcome stepOnce(double dt);

  // m³, or NaN if a cell is unsound.
  double storedVolume();

 private:
  double takeUp();
  Outcome stepTowards(double until);
  Outcome stepIfAllowed(double to);
  Outcome stepTo(double to);
  void blameCell(Outcome& outcome);

  Clock& clock_;
  double fixedStep_;
  double horizon_ = INFINITY;
  Crew crew_;
  std::unique_ptr<Cells> cells_;
  Stepper stepper_;
  Gauges gauges_;
  bool isShown_ = true;
};

}  // namespace freshet::flood
