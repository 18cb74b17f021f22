#pragma once

#include <vector>

#include "flood/features/gain/rain.h"
#include "flood/features/gain/stepped_soil.h"
#include "flood/loop/feature.h"
#include "flood/scheme/soil/soil.h"

namespace freshet::flood {

// On subgrid terrain the soil and the roofs are by pixel.
struct GainSetup {
  RainSetup rain;
  Soil soil;
  RealArray roofs;             // the area that drains onto each cell, over its own
  Account* account = nullptr;  // rain is added, infiltration taken
};

// Rain less infiltration: the depth that each cell gains during a step.
class Gain final : public Feature, GainFiller {
 public:
  Gain(Block& cells, const GainSetup& setup);

  Traits traits() const override { return {.isRestless = soil_.takesStandingWater()}; }
  StepLimit limit(double from, double to) override;
  void shape(Step& step) override;
  void afterSweep(double dt) override;
  // After its frames have been refilled.
  void takeUp(const RainSetup& rain) { rain_ = Rain(coarsened(rain, cells_.coarsening())); }

 private:
  bool raining() const { return rain_.most() > 0; }
  void findCatchments();
  void fill(size_t row, size_t firstCell, size_t endCell) override;

  Block& cells_;
  Rain rain_;
  Soil soil_;
  std::optional<SteppedSoil> steps_;  // on subgrid terrain
  RealArray roofs_;
  OwnReals catchments_;  // those of subgrid terrain, where a cell may own more or less than its area
  double mostRoof_ = 0;
  OwnReals gains_;  // if they can differ between cells
  OwnReals areas_;  // likewise
  Account* account_;
  double landArea_ = 0;
  size_t narrowest_ = 0;
  Shower shower_;
  bool varies_ = false;
  std::vector<GainVolumes> rows_;  // summed in order, so that threads leave no trace in the ledger
};

}  // namespace freshet::flood
