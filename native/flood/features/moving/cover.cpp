#include "flood/features/moving/cover.h"

namespace freshet::flood {
namespace {

// The mean share of the column from 0 to 1 that lies west of a line from one x to another.
double shareWestOf(double from, double to) {
  if (std::abs(to - from) < 1e-6) return std::clamp(from, 0.0, 1.0);
  const auto integral = [](double x) { return x > 1 ? x - 0.5 : x > 0 ? 0.5 * x * x : 0; };
  return (integral(to) - integral(from)) / (to - from);
}

}  // namespace

// An edge that runs north adds all that lies west of it, and one that runs south takes that away. Each row
// first holds the changes from east to west.
std::vector<double> coverOf(const Lattice& lattice, const CellBox& box, const Pose& pose,
                            const Rings& rings) {
  const size_t width = box.width(), height = box.height();
  std::vector<double> cover(width * height);
  const auto indexWithin = [](double index, size_t count) {
    return index > 0 ? static_cast<size_t>(std::min(index, static_cast<double>(count))) : 0;
  };
  const auto inCells = [&](size_t point) {
    const auto [x, y] = pose.placed(rings.points[point]);
    return Vector{x / lattice.dx - box.columns.from, y / lattice.dy - box.rows.from};
  };
  const auto addEdge = [&](Vector a, Vector b) {
    if (a[1] == b[1]) return;
    const size_t endRow = indexWithin(std::ceil(std::max(a[1], b[1])), height);
    for (size_t row = indexWithin(std::min(a[1], b[1]), height); row < endRow; row++) {
      const auto south = static_cast<double>(row);
      const double y0 = std::clamp(a[1], south, south + 1), y1 = std::clamp(b[1], south, south + 1);
      const double lean = (b[0] - a[0]) / (b[1] - a[1]);
      const double x0 = a[0] + lean * (y0 - a[1]), x1 = a[0] + lean * (y1 - a[1]);
      const size_t first = indexWithin(std::min(x0, x1) - 1, width);
      double before = 0;
      for (size_t column = indexWithin(std::ceil(std::max(x0, x1)), width); column-- > first;) {
        const auto west = static_cast<double>(column);
        const double share = shareWestOf(x0 - west, x1 - west);
        cover[row * width + column] += (y1 - y0) * (share - before);
        before = share;
      }
      if (first > 0) cover[row * width + first - 1] += (y1 - y0) * (1 - before);
    }
  };
  size_t start = 0;
  for (const size_t end : rings.ends) {
    for (size_t point = start; point < end; point++)
      addEdge(inCells(point), inCells(point + 1 < end ? point + 1 : start));
    start = end;
  }
  for (size_t row = 0; row < height; row++) {
    for (size_t column = width; column-- > 1;) cover[row * width + column - 1] += cover[row * width + column];
  }
  return cover;
}

}  // namespace freshet::flood
