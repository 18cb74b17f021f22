#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "core/real_array.h"
#include "flood/split.h"

namespace freshet::flood {

// Rows or columns from one index up to another.
struct Range {
  int from = 0;
  int to = 0;

  bool empty() const { return from >= to; }
  bool operator==(const Range&) const = default;
  bool holds(int index) const { return index >= from && index < to; }
};

inline Range overlap(Range a, Range b) { return {std::max(a.from, b.from), std::min(a.to, b.to)}; }

inline Range hull(Range a, Range b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return {std::min(a.from, b.from), std::max(a.to, b.to)};
}

// A rectangle of cells and the water on it, in the caller's memory. Cell (i, j) is element i + j × nx.
// A cell outside the model is a wall, and has NaN for its bed, depth and discharges.
struct Patch {
  int nx = 0;
  int ny = 0;
  double dx = 1;
  double dy = 1;
  RealArray bed;
  Parameter roughness;
  RealArray depth;
  RealArray remainder;  // what rounding has dropped from the depth so far
  RealArray qx;
  RealArray qy;
  RealArray maxDepth;
  Split split{};
  // By cell, if they are the polygons of a mesh. They then lie in one row, and dx and dy are those of the
  // narrowest.
  std::span<const double> areas{}, reaches{};

  size_t cells() const { return static_cast<size_t>(nx) * static_cast<size_t>(ny); }
  double cellArea() const { return dx * dy; }
  double areaOf(size_t cell) const { return areas.empty() ? cellArea() : areas[cell]; }
  // Twice the area over the perimeter: how far a wave may go in a step.
  double reachOf(size_t cell) const { return reaches.empty() ? 1 / (1 / dx + 1 / dy) : reaches[cell]; }
  double narrowest() const { return std::min(dx, dy); }
  int column(size_t cell) const { return static_cast<int>(cell % static_cast<size_t>(nx)); }
  int row(size_t cell) const { return static_cast<int>(cell / static_cast<size_t>(nx)); }
  Range ownRows() const { return {row(split.firstCell), split ? row(split.endCell) : ny}; }

  OwnReals newField() const { return {cells(), bed.isFloat64()}; }
  double level(size_t cell) const { return bed[cell] + depth[cell]; }
  double discharge(size_t cell) const { return std::sqrt(qx[cell] * qx[cell] + qy[cell] * qy[cell]); }
  // From a cell to the next one east, or north.
  ptrdiff_t stride(bool alongX) const { return alongX ? 1 : nx; }

  // Adds or takes a depth of water without loss. What is taken takes its momentum along.
  void addWater(size_t cell, double change) const;

  // Puts right what a caller may have left untidy in a row: numbers in walls, and discharge on dry ground.
  // Returns the sum of its depths, or NaN if one of its cells is unsound.
  double auditRow(int j) const;
  // The first of its own cells whose depth is negative, or whose state is not finite.
  std::optional<size_t> firstUnsoundCell() const;
  // Of its own cells, that whose waves are fastest.
  size_t fastestCell() const;
  double steepestBedSlope() const;
};

}  // namespace freshet::flood
