#pragma once

// The hot loop of the 2D solver, as the rest of it sees it. The loop itself is in band.h, and is compiled
// once per instruction set; this header includes all that it needs from elsewhere.

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "core/denormals.h"
#include "core/simd/target.h"
#include "flood/cells/raster/activity.h"
#include "flood/cells/subgrid/ground.h"
#include "flood/cells/subgrid/open_strips.h"
#include "flood/scheme/dispatch.h"

namespace freshet::flood {

struct SubgridContext {
  const subgrid::Ground& ground;
  Fields deepest;  // the water over the lowest pixel of each cell, by which the maps go
};

// What every sweeper of one patch works on.
struct SweepContext {
  const Patch& patch;
  Activity& activity;
  Marks& marks;   // open faces, seams and barriers
  Marks& probes;  // faces whose flux is only read
  const Hazards& hazards;
  const SubgridContext* subgrid = nullptr;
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

inline std::unique_ptr<Sweeper> makeSweeper(Simd simd, const SweepContext& context) {
  return forInstructionSet(simd, [&](auto set) { return makeSweeperFor<set>(context); });
}

}  // namespace freshet::flood
