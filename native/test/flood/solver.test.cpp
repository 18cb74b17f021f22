#include <cstring>

#include "test/flood/hillside.h"
#include "test/support/harness.h"
#include "test/support/sets.h"

namespace freshet::test {
namespace {

// Narrower than a pack, a cell wider than a strip, and several strips wide.
constexpr int kSizes[][2] = {{1, 1}, {1, 37}, {37, 1}, {17, 3}, {121, 9}, {250, 40}};

// Each precision with each order and with rain or none, and each order with rain or none.
std::vector<Trial> trialsOn(int nx, int ny) {
  return {{.nx = nx, .ny = ny, .wide = false, .order = 2, .rain = false},
          {.nx = nx, .ny = ny, .wide = true, .order = 1, .rain = false},
          {.nx = nx, .ny = ny, .wide = false, .order = 1, .rain = true},
          {.nx = nx, .ny = ny, .wide = true, .order = 2, .rain = true}};
}

Aftermath run(Trial trial, Simd simd, int threads = 1) {
  trial.simd = simd;
  trial.threads = threads;
  during(trial.name());
  Aftermath after = floodHillside(trial);
  CHECK(after.ending == Ending::Reached);
  return after;
}

void checkSound(const Trial& trial, const Aftermath& after) {
  double area = 0;
  for (size_t cell = 0; cell < after.bed.size(); cell++) {
    if (std::isnan(after.bed[cell])) {
      CHECK(std::isnan(after.depth[cell]) && std::isnan(after.qx[cell]) && std::isnan(after.qy[cell]));
    } else {
      CHECK(after.depth[cell] >= 0 && after.depth[cell] <= after.maxDepth[cell]);
      area += kHillsideCellArea;
    }
  }
  const double rain = trial.rain ? kHillsideRain * kHillsideSeconds * area : 0;
  const double entered = after.initial + rain + after.inflow;
  CHECK_NEAR(after.rain, rain, 1e-6 * rain);
  CHECK_NEAR((after.stored + after.outflow) / entered, 1, trial.wide ? 1e-13 : 2e-7);
  CHECK(after.outflow > 0 || after.bed.size() == 1);
}

double largestDifference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  // std::max keeps its first argument when the second is NaN, as it is in walls.
  for (size_t cell = 0; cell < a.size(); cell++) largest = std::max(largest, std::abs(a[cell] - b[cell]));
  return largest;
}

bool sameBits(const std::vector<double>& a, const std::vector<double>& b) {
  return std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

}  // namespace

TEST("on grids of awkward sizes every instruction set keeps the volume, and agrees with plain C++") {
  for (const auto& [nx, ny] : kSizes) {
    for (const Trial& trial : trialsOn(nx, ny)) {
      const Aftermath plain = run(trial, Simd::Scalar);
      checkSound(trial, plain);
      for (const Simd simd : testedSets()) {
        if (simd == Simd::Scalar) continue;
        const Aftermath after = run(trial, simd);
        checkSound(trial, after);
        const double tolerance = trial.wide ? 1e-11 : 1e-4;
        CHECK_NEAR(largestDifference(after.depth, plain.depth), 0, tolerance);
        CHECK_NEAR(largestDifference(after.qx, plain.qx), 0, tolerance);
        CHECK_NEAR(largestDifference(after.qy, plain.qy), 0, tolerance);
      }
    }
  }
}

TEST("1, 2 and 5 threads give identical bits") {
  // A smaller grid has too little work for five bands.
  for (Trial trial : trialsOn(250, 140)) {
    trial.mostSteps = 5;
    for (const Simd simd : testedSets()) {
      const Aftermath alone = run(trial, simd);
      for (const int threads : {2, 5}) {
        const Aftermath shared = run(trial, simd, threads);
        CHECK(sameBits(shared.depth, alone.depth) && sameBits(shared.maxDepth, alone.maxDepth));
        CHECK(sameBits(shared.qx, alone.qx) && sameBits(shared.qy, alone.qy));
        CHECK(shared.steps == alone.steps && shared.outflow == alone.outflow && shared.rain == alone.rain);
      }
    }
  }
}

}  // namespace freshet::test
