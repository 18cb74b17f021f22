#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "spatial/places.h"

namespace freshet::spatial {

enum class Statistic : uint8_t { Mean, Min, Max, LeastAbsolute };

// One number for several values. It keeps the sign of the least absolute value; of -a and a it takes a.
class Summary {
 public:
  // Only the mean has a use for the weight.
  void add(Statistic statistic, double value, double weight = 1) {
    if (statistic == Statistic::Mean) {
      value_ += weight * value;
    } else if (weight_ == 0 || isBetter(statistic, value)) {
      value_ = value;
    }
    weight_ += weight;
  }

  double weight() const { return weight_; }

  double result(Statistic statistic) const {
    if (weight_ == 0) return kMissing;
    return statistic == Statistic::Mean ? value_ / weight_ : value_;
  }

 private:
  bool isBetter(Statistic statistic, double value) const {
    if (statistic == Statistic::Min) return value < value_;
    if (statistic == Statistic::Max || value == -value_) return value > value_;
    return std::abs(value) < std::abs(value_);
  }

  double value_ = 0;
  double weight_ = 0;
};

}  // namespace freshet::spatial
