#include "flood/gauges.h"

#include <algorithm>
#include <cmath>

namespace freshet::flood {

int64_t Gauges::lastDue(double time) const {
  if (setup_.interval == 0 || (setup_.cells.empty() && crossings_.empty())) return 0;
  // The nudge puts the third reading of 0.1 s at 0.3 s, not after it.
  return static_cast<int64_t>(std::min(time / setup_.interval * (1 + 1e-14), 1e18));
}

void Gauges::read(std::vector<double>& values) const {
  values.clear();
  for (const uint32_t cell : setup_.cells) {
    values.insert(values.end(), {patch_.depth[cell], patch_.qx[cell], patch_.qy[cell]});
  }
  for (const Crossing* crossing : crossings_) {
    values.insert(values.end(), {crossing->discharge, crossing->volume.value()});
  }
}

void Gauges::beforeStep(double from, double to) {
  if (lastDue(from) < lastDue(to)) read(before_);
}

void Gauges::afterStep(double from, double to) {
  if (lastDue(from) == lastDue(to)) return;
  read(after_);
  for (int64_t number = lastDue(from) + 1; number <= lastDue(to); number++) {
    const double time = std::min(static_cast<double>(number) * setup_.interval, to);
    readings_.push_back(time);
    for (size_t k = 0; k < after_.size(); k++) {
      readings_.push_back(std::lerp(before_[k], after_[k], (time - from) / (to - from)));
    }
  }
}

}  // namespace freshet::flood
