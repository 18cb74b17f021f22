#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/series.h"
#include "hydraulics/constants.h"

namespace freshet::flood {

// What a wave boundary sends in: a series, or a sine that grows to its amplitude over two periods.
struct IncomingWave {
  Series rise;  // above the still level
  double amplitude = 0;
  double frequency =
      0;  // in radians a second, of the sine or the usual one of the series; zero for long waves

  double riseAt(double time) const {
    const double phase = std::max(frequency * time, 0.0);
    const double grown = 0.5 - 0.5 * std::cos(std::min(0.25 * phase, std::numbers::pi));
    return rise.at(time) + amplitude * grown * std::sin(phase);
  }
  double highest(double from, double to) const { return rise.peak(from, to) + amplitude; }
  // One pressure carries no wave with ω² h above 3 g. This stops at a wave number of 3 / h.
  double frequencySquaredIn(double depth) const {
    return std::min(frequency * frequency, 2.25 * kGravity / depth);
  }
};

}  // namespace freshet::flood
