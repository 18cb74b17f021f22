#include "flood/features/gain/rain.h"

#include <span>

namespace freshet::flood {
namespace {

// Coarse columns or rows, as mixtures of the frames' own. Neighbours under the same rain share one.
struct RainMixtures {
  using Mixture = std::vector<std::pair<uint32_t, double>>;  // offsets and their weights

  std::vector<Mixture> distinct;
  std::vector<uint32_t> numbers;

  RainMixtures(const std::vector<uint32_t>& offsets, Range range, int factor) {
    for (int first = range.from; first < range.to; first += factor) {
      Mixture mixture;
      for (int k = first; k < first + factor; k++) {
        if (mixture.empty() || mixture.back().first != offsets[k]) mixture.emplace_back(offsets[k], 0);
        mixture.back().second += 1.0 / factor;
      }
      if (distinct.empty() || distinct.back() != mixture) distinct.push_back(std::move(mixture));
      numbers.push_back(static_cast<uint32_t>(distinct.size() - 1));
    }
  }
};

}  // namespace

RainSetup coarsened(const RainSetup& fine, const Coarsening& block) {
  const auto [factor, columns, rows] = block;
  if (fine.frames.empty() || columns.empty()) return fine;
  const RainMixtures across(fine.columnOffsets, columns, factor), up(fine.rowOffsets, rows, factor);
  const size_t width = across.distinct.size(), size = width * up.distinct.size();
  RainSetup coarse{fine.rate, {}, fine.frameOfKnot, across.numbers, up.numbers};
  coarse.memory = std::make_shared<std::vector<double>>(size * fine.frames.size());
  for (uint32_t& offset : coarse.rowOffsets) offset *= static_cast<uint32_t>(width);
  for (const RealArray& frame : fine.frames) {
    const std::span<double> means = std::span(*coarse.memory).subspan(size * coarse.frames.size(), size);
    for (size_t at = 0; at < size; at++) {
      for (const auto& [row, high] : up.distinct[at / width]) {
        for (const auto& [column, wide] : across.distinct[at % width])
          means[at] += wide * high * frame[size_t{column} + row];
      }
    }
    coarse.frames.emplace_back(means);
  }
  return coarse;
}

void Rain::spread(const Cells& cells, const Weights& frames, Spread& target) const {
  if (!target.rates) target.rates = cells.newField();
  size_t cell = 0;
  for (const size_t row : setup_.rowOffsets) {
    for (const size_t column : setup_.columnOffsets) {
      double sum = 0;
      for (const auto& [frame, weight] : frames) sum += frame[row + column] * weight;
      target.rates.set(cell++, sum);
    }
  }
}

Rainfall Rain::fallOn(const Cells& cells) {
  if (isUniform() || most_ == 0) return {{}, {most_, 0}};
  weights_.clear();
  setup_.rate.forEachWeight(from_, to_, [&](size_t knot, double seconds) {
    weights_.emplace_back(setup_.frames[setup_.frameOfKnot[knot]], seconds);
  });
  if (weights_.size() > spreads_.size()) {
    // A step across a frame's time has a mixture of its own.
    spread(cells, weights_, spreads_[0]);
    spreads_[0].frame = nullptr;
    return {{spreads_[0].rates.view(), {}}, {1, 0}};
  }
  // A coarse block weighs both knots of a frame, so that it rounds alike whether or not they share one.
  if (!setup_.memory && weights_.size() == 2 && weights_[0].first.as<void>() == weights_[1].first.as<void>())
    weights_ = {{weights_[0].first, to_ - from_}};
  Rainfall fall;
  for (size_t k = 0; k < weights_.size(); k++) {
    const auto& [frame, seconds] = weights_[k];
    if (spreads_[k].frame != frame.as<void>()) spread(cells, {{frame, 1}}, spreads_[k]);
    spreads_[k].frame = frame.as<void>();
    fall.fields[k] = spreads_[k].rates.view();
    fall.weights[k] = seconds;
  }
  return fall;
}

}  // namespace freshet::flood
