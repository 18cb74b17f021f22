#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

namespace freshet::spatial {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

using Point = std::array<double, 2>;

// A row or a column of equal cells.
struct Axis {
  // Keeps a point typed on a cell edge, such as 0.3 on cells of 0.1, on that edge. In cells.
  static constexpr double kNudge = 1e-9;

  int32_t count = 1;
  double origin = 0;
  double size = 1;

  double centre(size_t cell) const { return origin + (static_cast<double>(cell) + 0.5) * size; }

  // The cell that holds a position, or -1. A shared edge goes to the higher; both ends are in.
  int32_t cellAt(double position) const {
    const double cells = (position - origin) / size;
    if (!(cells >= -kNudge && cells <= count + kNudge)) return -1;
    return static_cast<int32_t>(std::fmin(cells + kNudge, count - 1));
  }
};

// Cell (i, j) is element i + j * x.count.
struct Grid {
  Axis x;
  Axis y;

  size_t cells() const { return static_cast<size_t>(x.count) * y.count; }
};

// Where values are wanted: at listed points, or at the centres of a grid's cells.
class Places {
 public:
  Places(std::span<const double> x, std::span<const double> y) : x_(x), y_(y), count_(x.size()) {}
  explicit Places(const Grid& grid) : grid_(grid), isGrid_(true), count_(grid.cells()) {}

  size_t size() const { return count_; }

  Point operator[](size_t k) const {
    if (isGrid_) return {grid_.x.centre(k % grid_.x.count), grid_.y.centre(k / grid_.x.count)};
    return {x_[k], y_[k]};
  }

 private:
  std::span<const double> x_;
  std::span<const double> y_;
  Grid grid_;
  bool isGrid_ = false;
  size_t count_;
};

// Scattered values. Coordinates and values are finite.
struct Samples {
  std::span<const double> x;
  std::span<const double> y;
  std::span<const double> values;
};

template <size_t kDimensions>
bool isFinite(const std::array<double, kDimensions>& point) {
  for (const double coordinate : point) {
    if (!std::isfinite(coordinate)) return false;
  }
  return true;
}

}  // namespace freshet::spatial
