#pragma once

// The hot loop of the 2D solver, as the rest of it sees it. The loop itself is in sweep/, and is compiled
// once per instruction set; this header includes all that it needs from elsewhere.

#include <array>
#include <memory>

#include "core/denormals.h"
#include "core/simd/target.h"
#include "flood/activity.h"
#include "flood/hazards.h"
#include "flood/marks.h"
#include "flood/patch.h"
#include "hydraulics/boundary_flux.h"
#include "hydraulics/constants.h"

namespace freshet::flood {

struct Step {
  double end = 0;
  double dt = 0;
  int order = 2;
  // Depth that each cell gains from rain or, where it is negative, loses to the soil.
  Parameter gain;
  // The soil takes water, so that none of it is still, even while rain makes up for the loss.
  bool soaks = false;
};

struct SweepReport {
  // The largest (|u| + c) / dx + (|v| + c) / dy of the new state: a step of 1 / rate has Courant number 1.
  double rate = 0;
  bool finite = true;
};

// What every sweeper of one patch works on.
struct SweepContext {
  const Patch& patch;
  Activity& activity;
  Marks& marks;   // open faces
  Marks& probes;  // faces whose flux is only read
  const Hazards& hazards;
};

// Steps a band of rows in place. Each thread has its own.
class Sweeper {
 public:
  virtual ~Sweeper() = default;

  // Copies the rows around the band. All bands must have done so before any of them sweeps.
  virtual void saveHalo(Range band) = 0;
  virtual SweepReport sweep(Range band, const Step& step) = 0;
  // Finds the wet cells and the rate of a state that did not come from a sweep, to the same bits.
  virtual SweepReport survey(Range band, double time) = 0;
};

std::unique_ptr<Sweeper> makeSweeper(Simd simd, const SweepContext& context);

// Each is defined by the copy of the sweep for that instruction set.
template <Simd kSimd>
std::unique_ptr<Sweeper> makeSweeperFor(const SweepContext& context);
template <>
std::unique_ptr<Sweeper> makeSweeperFor<Simd::Avx512>(const SweepContext& context);
template <>
std::unique_ptr<Sweeper> makeSweeperFor<Simd::Avx2>(const SweepContext& context);
template <>
std::unique_ptr<Sweeper> makeSweeperFor<Simd::Baseline>(const SweepContext& context);
template <>
std::unique_ptr<Sweeper> makeSweeperFor<Simd::Scalar>(const SweepContext& context);

}  // namespace freshet::flood
