#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "flood/cells/cells.h"

namespace freshet::flood {

// What has crossed a section or a structure. It lives in the caller's memory, laid out as `CROSSING` in
// lib/native.
struct Crossing {
  Sum volume;
  double discharge = 0;  // in the last step; during a step, the volume so far
  double peak = 0;       // the discharge furthest from zero
  double timeOfPeak = 0;

  void add(double moved) { discharge += moved; }
};

struct GaugeSetup {
  std::vector<uint32_t> cells;  // by the caller's numbers
  std::vector<Crossing*> crossings;
  std::vector<const double*> values;  // of partners
  double interval = 0;                // zero for no readings
  std::vector<uint32_t> pixels;       // for each cell, the one that is read on subgrid terrain
};

// Keeps the books of the crossings, and reads them and some cells at every multiple of an interval. Readings
// are interpolated between steps, which they therefore do not change.
class Gauges {
 public:
  explicit Gauges(const Cells& cells) : cells_(cells) {}

  void follow(GaugeSetup setup);

  void beforeStep(double from, double to);
  void afterStep(double from, double to);

  // As they are now, in the order of a reading but without its time.
  void read(std::vector<double>& values) const;

  // Since the last call, for each reading: the time, then depth, qx, qy and bed of every cell, then the
  // discharge and volume of every crossing, then the values.
  std::vector<double> takeReadings() { return std::exchange(readings_, {}); }

 private:
  // The number of the last reading at or before a time.
  int64_t lastDue(double time) const;

  const Cells& cells_;
  GaugeSetup setup_;
  std::vector<double> before_;
  std::vector<double> after_;
  std::vector<double> readings_;
};

}  // namespace freshet::flood
