#pragma once

#include <memory>
#include <vector>

#include "flood/features/waves/spans.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// Lives in the caller's memory, laid out as WAVE_RECORD in lib/native.
struct WaveRecord {
  double usualStep = 0;
  PressureSums sums;      // over the run, each times its step
  double mostRounds = 0;  // that the solver wanted, if it could not have them
};

struct NonHydrostaticSetup {
  PressureState state;
  WaveRecord* record = nullptr;
};

// One pressure beyond the hydrostatic, on a raster: see scheme/pressure/pressure.h. Add it after all that
// changes the water.
class NonHydrostatic final : public Feature {
 public:
  NonHydrostatic(Block& cells, const Lattice& lattice, const NonHydrostaticSetup& setup);

  void beforeSweep(double from, double to) override;
  void shape(Step& step) override { step.forces.add({{fields_.pushX}, {fields_.pushY}}); }
  void afterSweep(double dt) override;

 private:
  RealArray newScratch();
  void findSpans();
  void forget(int row, Range columns) const;
  void wake(int row, Range columns) const;
  void findHydrostatic();
  void imposeAtBoundaries() const;
  int solve(double radius);

  Block& cells_;
  WaveRecord& record_;
  std::vector<OwnReals> scratch_;
  PressureFields fields_;
  std::unique_ptr<PressureRows> rows_;
  Spans spans_, lastSpans_;
  // By row.
  std::vector<Stirring> stirring_;
  std::vector<uint8_t> isSteep_;
  std::vector<double> radii_;
  std::vector<PressureSums> sums_;
};

}  // namespace freshet::flood
