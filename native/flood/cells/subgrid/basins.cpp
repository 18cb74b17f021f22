#include "flood/cells/subgrid/basins.h"

#include <array>
#include <utility>

namespace freshet::flood::subgrid {

void Basins::begin(Box box) {
  corner_ = {box.columns.from - 1, box.rows.from - 1};
  width_ = box.columns.to + 1 - corner_.i;
  bed_.assign(static_cast<size_t>(width_) * (box.rows.to + 1 - corner_.j), NAN);
  flags_.assign(bed_.size(), 0);
}

void Basins::takeOwned(size_t cell) {
  Box box = ground_.boxOf(cell);
  ground_.forEachPixel(cell, [&](Pixel pixel) {
    box = {hull(box.columns, {pixel.i, pixel.i + 1}), hull(box.rows, {pixel.j, pixel.j + 1})};
  });
  take(box, [&](Pixel pixel) { return ground_.ownerOf(pixel) == cell; });
}

template <class Test>
int Basins::lowestWhere(const Test& test) const {
  int lowest = -1;
  for (int at = 0; at < std::ssize(bed_); at++) {
    if (!std::isnan(bed_[at]) && (lowest < 0 || bed_[at] < bed_[lowest]) && test(at)) lowest = at;
  }
  return lowest;
}

bool Basins::findBasin() {
  constexpr int kBasinsTried = 3;
  const int lowest = lowestWhere([](int) { return true; });
  if (lowest < 0) return false;
  floodFrom(lowest, best_);
  nearest_ = best_;
  bool isDivided = false;
  for (int tried = 1; tried < kBasinsTried; tried++) {
    const int low = lowestWhere([&](int at) { return nearest_[at] - bed_[at] > kLeastRidge; });
    if (low < 0) break;
    isDivided = true;
    floodFrom(low, other_);
    for (size_t at = 0; at < bed_.size(); at++) nearest_[at] = std::min(nearest_[at], other_[at]);
    if (openness(other_, best_[low]) > openness(best_, best_[low])) std::swap(best_, other_);
  }
  return isDivided;
}

void Basins::writeReach(const RealArray& reach) const {
  for (int at = 0; at < std::ssize(bed_); at++) {
    if (!std::isnan(bed_[at])) reach.set(placeOf(at), best_[at]);
  }
}

// Priority flood (Barnes, Lehman and Mulla 2014). What is under water already needs no order.
void Basins::floodFrom(int start, std::vector<double>& levels) {
  levels.assign(bed_.size(), INFINITY);
  levels[start] = bed_[start];
  fronts_.push({bed_[start], start});
  while (!fronts_.empty()) {
    drowned_.push_back(fronts_.top().at);
    fronts_.pop();
    while (!drowned_.empty()) {
      const int at = drowned_.back();
      drowned_.pop_back();
      forEachBeside(at, [&](int next) {
        if (levels[next] < INFINITY) return;
        levels[next] = std::max(levels[at], bed_[next]);
        bed_[next] > levels[at] ? fronts_.push({bed_[next], next}) : drowned_.push_back(next);
      });
    }
  }
}

// By the sides of the cell that a basin touches below a pass. Opposite ones count more. A ditch between
// banks, which meets the edge in two places, counts most: unlike a field, it cannot go to the cell beside it.
int Basins::openness(const std::vector<double>& levels, double pass) const {
  constexpr int kLeastPart = 8;
  std::array<bool, 4> touches{};
  std::vector<uint8_t> isOnEdge(bed_.size());
  int size = 0, all = 0, contacts = 0;
  for (int at = 0; at < std::ssize(bed_); at++) {
    all += std::isnan(bed_[at]) ? 0 : 1;
    if (!(levels[at] < pass - 0.5 * kLeastRidge)) continue;
    size++;
    for (const Side side : kSides) {
      if (!isInside(at + stepTo(side))) touches[flood::numberOf(side)] = true, isOnEdge[at] = 1;
    }
  }
  for (int first = 0; first < std::ssize(bed_); first++) {
    if (std::exchange(isOnEdge[first], 0) == 0) continue;
    contacts++;
    for (std::vector<int> waiting{first}; !waiting.empty();) {
      const int at = waiting.back();
      waiting.pop_back();
      for (int k = 0; k < 9; k++) {
        const int next = at + k % 3 - 1 + (k / 3 - 1) * width_;
        if (std::exchange(isOnEdge[next], 0) != 0) waiting.push_back(next);
      }
    }
  }
  return (contacts > 1 && kLeastPart * size >= all ? 6 : 0) + 2 * (touches[0] && touches[1]) +
         2 * (touches[2] && touches[3]) + (std::ranges::count(touches, true) > 1);
}

}  // namespace freshet::flood::subgrid
