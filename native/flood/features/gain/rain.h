#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "core/series.h"
#include "flood/loop/feature.h"
#include "flood/scheme/soil/soil.h"

namespace freshet::flood {

struct RainSetup {
  Series rate;  // m/s; where there are frames, the highest rate of each
  // In m/s, on a grid of their own. A cell's value is the element at the sum of its column's and its row's
  // offset. A mesh has a column for each cell.
  std::vector<RealArray> frames;
  // A long record takes turns in a few frames, which the caller refills while the solver pauses.
  std::vector<uint32_t> frameOfKnot;
  std::vector<uint32_t> columnOffsets;
  std::vector<uint32_t> rowOffsets;
  std::shared_ptr<std::vector<double>> memory{};  // of the frames, unless they are the caller's
};

// Each cell of a block gets the mean of the caller's cells that it covers.
RainSetup coarsened(const RainSetup& fine, const Coarsening& block);

// The depth of rain that each cell gets in one step.
class Rain {
 public:
  explicit Rain(RainSetup setup) : setup_(std::move(setup)) {}

  bool isUniform() const { return setup_.frames.empty(); }
  double highestRate(double from, double to) const { return setup_.rate.peak(from, to); }

  void beginStep(double from, double to) {
    from_ = from;
    to_ = to;
    most_ = setup_.rate.integral(from, to);
  }

  // No cell gets more than this.
  double most() const { return most_; }
  Rainfall fallOn(const Cells& cells);

 private:
  using Weights = std::vector<std::pair<RealArray, double>>;

  // A frame on the flood's own cells, so that the steps which share it need not look it up.
  struct Spread {
    OwnReals rates;
    const void* frame = nullptr;
  };

  void spread(const Cells& cells, const Weights& frames, Spread& target) const;

  RainSetup setup_;
  double from_ = 0, to_ = 0, most_ = 0;
  Weights weights_;
  std::array<Spread, 2> spreads_;
};

}  // namespace freshet::flood
