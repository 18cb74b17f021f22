#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "flood/section.h"

namespace freshet::flood {

struct GaugeSetup {
  std::vector<uint32_t> cells;
  double interval = 0;  // zero for no readings
};

// Reads some cells at every multiple of an interval. Readings are interpolated between steps, which they
// therefore do not change.
class Gauges {
 public:
  Gauges(const Patch& patch, GaugeSetup setup) : patch_(patch), setup_(std::move(setup)) {}

  void follow(const Crossing& crossing) { crossings_.push_back(&crossing); }

  void beforeStep(double from, double to);
  void afterStep(double from, double to);

  // Since the last call, for each reading: the time, then depth, qx and qy of every cell, then the discharge
  // and volume of every section.
  std::vector<double> takeReadings() { return std::exchange(readings_, {}); }

 private:
  // The number of the last reading at or before a time.
  int64_t lastDue(double time) const;
  void read(std::vector<double>& values) const;

  const Patch& patch_;
  GaugeSetup setup_;
  std::vector<const Crossing*> crossings_;
  std::vector<double> before_;
  std::vector<double> after_;
  std::vector<double> readings_;
};

}  // namespace freshet::flood
