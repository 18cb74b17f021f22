#pragma once

#include <map>
#include <queue>
#include <tuple>
#include <vector>

#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

// Hollows behind a lower ridge than this, in metres, count as part of the basin.
constexpr double kLeastRidge = 0.15;

// Finds how water spreads over the pixels of one cell after the other. The reach of a pixel is the lowest
// level at which the cell's water gets to it from the low point of its basin. Behind walls it is infinite.
class Basins {
 public:
  explicit Basins(const Ground& ground) : ground_(ground) {}

  // Those of a box for which belongs(pixel) holds.
  template <class Belongs>
  void take(Box box, const Belongs& belongs) {
    begin(box);
    for (int j = box.rows.from; j < box.rows.to; j++) {
      for (int i = box.columns.from; i < box.columns.to; i++) {
        if (belongs(Pixel{i, j})) add({i, j});
      }
    }
  }
  // Those that a cell owns.
  void takeOwned(size_t cell);

  // Of its basins it takes the one that water can cross, or else the lowest. Returns whether there are more.
  bool findBasin();
  double reachOf(Pixel pixel) const {
    const auto at = static_cast<size_t>(numberOf(pixel));
    return at < best_.size() ? best_[at] : INFINITY;
  }
  // Into an array by pixel.
  void writeReach(const RealArray& reach) const;

  // Water from beyond the pixels in hand, and whose it is.
  struct Front {
    double level;
    int at;
    uint32_t owner = 0;
    double from = 0;  // the level that it came from: a pixel goes to where it drains

    bool operator<(const Front& other) const {
      return std::tie(level, from, at, owner) > std::tie(other.level, other.from, other.at, other.owner);
    }
  };

  // Lets in the water of the cells around, wherever it comes well before the cell's own, if
  // mayOwn(their number). Calls give(pixel, that number) for each pixel that it gets.
  template <class MayOwn, class Give>
  void admitNeighbours(size_t cell, const RealArray& reach, const MayOwn& mayOwn, const Give& give) {
    for (int at = 0; at < std::ssize(bed_); at++) {
      if (std::isnan(bed_[at]) || !(reach[placeOf(at)] > bed_[at])) continue;
      const double least = ground_.ownerOf(pixelOf(at)) == cell ? kLeastRidge : 0;
      for (const Side side : kSides) {
        if (isInside(at + stepTo(side)) || !ground_.joins(pixelOf(at), side)) continue;
        const Pixel beyond = Ground::beside(pixelOf(at), side);
        const double level = std::max(reach[ground_.placeOf(beyond)], bed_[at]);
        const size_t owner = ground_.ownerOf(beyond);
        if (level < reach[placeOf(at)] - least && mayOwn(owner))
          fronts_.push({level, at, static_cast<uint32_t>(owner), reach[ground_.placeOf(beyond)]});
      }
    }
    while (!fronts_.empty()) {
      const Front front = fronts_.top();
      fronts_.pop();
      if (!(front.level < reach[placeOf(front.at)])) continue;
      reach.set(placeOf(front.at), front.level);
      give(pixelOf(front.at), front.owner);
      forEachBeside(front.at, [&](int next) {
        const double level = std::max(front.level, bed_[next]);
        if (level < reach[placeOf(next)]) fronts_.push({level, next, front.owner, front.level});
      });
    }
  }

 private:
  static constexpr uint8_t kInside = 1;

  void begin(Box box);
  void add(Pixel pixel) {
    bed_[numberOf(pixel)] = ground_.pixelBed[ground_.placeOf(pixel)];
    flags_[numberOf(pixel)] = kInside | (ground_.codes[ground_.placeOf(pixel)] & (kCutWest | kCutSouth));
  }

  // The arrays have a margin of one pixel.
  int numberOf(Pixel pixel) const { return pixel.i - corner_.i + (pixel.j - corner_.j) * width_; }
  Pixel pixelOf(int at) const { return {corner_.i + at % width_, corner_.j + at / width_}; }
  size_t placeOf(int at) const { return ground_.placeOf(pixelOf(at)); }
  int stepTo(Side side) const { return outwardSign(side) * (facesEastOrWest(side) ? 1 : width_); }
  bool isInside(int at) const { return (flags_[at] & kInside) != 0; }

  template <class Visit>
  void forEachBeside(int at, const Visit& visit) const {
    for (const Side side : kSides) {
      const int next = at + stepTo(side);
      const uint8_t cut = flags_[std::max(at, next)] & (facesEastOrWest(side) ? kCutWest : kCutSouth);
      if (cut == 0 && !std::isnan(bed_[next])) visit(next);
    }
  }
  template <class Test>
  int lowestWhere(const Test& test) const;
  void floodFrom(int start, std::vector<double>& levels);
  int openness(const std::vector<double>& levels, double pass) const;

  const Ground& ground_;
  Pixel corner_;
  int width_ = 0;
  std::vector<double> bed_, best_, other_, nearest_;
  std::vector<uint8_t> flags_;
  std::vector<int> drowned_;
  std::priority_queue<Front> fronts_;
};

// The basins of the cells that have been asked for.
class KnownBasins {
 public:
  explicit KnownBasins(const Ground& ground) : ground_(ground) {}

  double reachOf(Pixel pixel) {
    const size_t cell = ground_.ownerOf(pixel);
    const auto [entry, isNew] = basins_.try_emplace(cell, ground_);
    if (isNew) {
      entry->second.takeOwned(cell);
      entry->second.findBasin();
    }
    return entry->second.reachOf(pixel);
  }

 private:
  const Ground& ground_;
  std::map<size_t, Basins> basins_;
};

}  // namespace freshet::flood::subgrid
