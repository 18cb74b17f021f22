#pragma once

#include <atomic>
#include <vector>

#include "river/nodes.h"

namespace freshet::river {

struct Setup {
  std::vector<Layer> layers;  // the cells' tables point into this
  std::vector<CellSetup> cells;
  std::vector<Channel> channels;
  Water water;
  Clock* clock = nullptr;
  double dampedSteps = 0;  // see Channels::damp; zero for none
  // Every end of a channel is in exactly one of these three.
  std::vector<Boundary> boundaries;
  std::vector<Junction> junctions;
  std::vector<InlineStructure> structures;
  std::vector<Inflow> inflows;
};

// The time loop of the 1D model.
class Solver {
 public:
  explicit Solver(Setup setup);

  // Steps to a time or to a count of steps, whichever comes first. The caller may have changed the water.
  Outcome advance(double until, double lastStep, const std::atomic<bool>& stop);
  // m³, or NaN if a cell is unsound.
  double storedVolume();

 private:
  StepLimit longestStep();
  void step(double to);

  Setup setup_;
  Clock& clock_;
  Channels channels_;
  double shortest_ = INFINITY;
  double firstStep_ = INFINITY;
};

}  // namespace freshet::river
