#pragma once

#include <cmath>
#include <cstdint>

namespace freshet::test {

// The same numbers on every machine, which the standard distributions do not promise.
class Random {
 public:
  // Every result is a float32, so that both precisions get the same input.
  double between(double low, double high) {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
    return static_cast<float>(low + (high - low) * std::ldexp(static_cast<double>(state_ >> 11U), -53));
  }

  // Each decade is as likely as the next.
  double acrossDecades(double low, double high) {
    return static_cast<float>(low * std::pow(high / low, between(0, 1)));
  }

 private:
  uint64_t state_ = 1;
};

}  // namespace freshet::test
