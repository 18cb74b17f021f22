#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "core/team.h"
#include "flood/boundary.h"
#include "flood/gain.h"
#include "flood/gauges.h"
#include "flood/inflow.h"
#include "flood/section.h"
#include "flood/sweeper.h"

namespace freshet::flood {

struct Setup {
  Patch patch;
  Clock* clock = nullptr;
  int order = 2;
  int threads = 1;
  Simd simd = Simd::Scalar;
  std::vector<BoundarySetup> boundaries;
  std::vector<InflowSetup> inflows;
  GainSetup gain;
  GaugeSetup gauges;
  std::vector<SectionSetup> sections;
  Hazards hazards;
};

// The time loop of the 2D model.
class Solver {
 public:
  explicit Solver(Setup setup);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() = default;

  // Steps to a time or to a count of steps, whichever comes first. The caller may have changed the water.
  Outcome advance(double until, double lastStep, const std::atomic<bool>& stop);

  // m³, or NaN if a cell is unsound.
  double storedVolume();
  Gauges& gauges() { return gauges_; }

 private:
  void divideEvenly();
  // Calls task(sweeper, band) for every band at once, and merges the reports.
  template <class Task>
  SweepReport onBands(const Task& task);
  StepLimit longestStep(double rate);
  SweepReport step(double to);

  Patch patch_;
  Clock& clock_;
  int order_;
  int threads_;
  Simd simd_;
  double firstStep_;
  Activity activity_;
  Marks marks_;
  Marks probes_;
  Hazards hazards_;
  std::vector<std::unique_ptr<Forcing>> forcings_;
  Gain gain_;
  Gauges gauges_;
  std::vector<Range> bands_;
  std::vector<std::unique_ptr<Sweeper>> sweepers_;
  std::vector<SweepReport> reports_;
  std::unique_ptr<Team> team_;  // only while it advances, so that an idle model holds no threads
};

}  // namespace freshet::flood
