#pragma once

#include <algorithm>
#include <span>

#include "core/series.h"
#include "flood/cells/block.h"

namespace freshet::flood {

// Where something stands: its own origin, from the lattice's corner, and how it is turned about that.
struct Pose {
  Vector origin{};
  double cosine = 1, sine = 0;

  bool operator==(const Pose&) const = default;
  Vector turned(Vector own) const {
    return {cosine * own[0] - sine * own[1], sine * own[0] + cosine * own[1]};
  }
  Vector placed(Vector own) const {
    const auto [x, y] = turned(own);
    return {origin[0] + x, origin[1] + y};
  }
  Vector ownOf(Vector place) const {
    const double x = place[0] - origin[0], y = place[1] - origin[1];
    return {cosine * x + sine * y, cosine * y - sine * x};
  }
};

struct Path {
  Series x, y;
  Series turn;     // radians anticlockwise
  Series fastest;  // m/s, of any part of what follows it

  Pose at(double time) const {
    const double angle = turn.at(time);
    return {{x.at(time), y.at(time)}, std::cos(angle), std::sin(angle)};
  }
  // Nothing moves more than half a cell in a step.
  double longestStep(const Lattice& lattice, double from, double to) const {
    return 0.5 * std::min(lattice.dx, lattice.dy) / std::abs(fastest.peak(from, to));
  }
};

// A rectangle of cells.
struct CellBox {
  Range columns, rows;

  size_t width() const { return columns.to - columns.from; }
  size_t height() const { return rows.to - rows.from; }
};

// The cells of a lattice under the box of some points, and `margin` more all round.
inline CellBox boxAround(const Lattice& lattice, const Pose& pose, std::span<const Vector> points,
                         int margin) {
  Vector low{INFINITY, INFINITY}, high{-INFINITY, -INFINITY};
  for (const Vector& point : points) {
    const Vector place = pose.placed(point);
    for (const int axis : {0, 1})
      low[axis] = std::min(low[axis], place[axis]), high[axis] = std::max(high[axis], place[axis]);
  }
  const auto along = [&](int axis, double spacing, int count) {
    const auto within = [&](double index) {
      return index > 0 ? static_cast<int>(std::min<double>(index, count)) : 0;
    };
    return Range{within(std::floor(low[axis] / spacing) - margin),
                 within(std::ceil(high[axis] / spacing) + margin)};
  };
  const CellBox box{along(0, lattice.dx, lattice.nx), along(1, lattice.dy, lattice.ny)};
  return box.columns.empty() || box.rows.empty() ? CellBox{} : box;
}

}  // namespace freshet::flood
