#include "spatial/regrid.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "spatial/chunks.h"

namespace freshet::spatial {
namespace {

// The source cells under one target cell, along one axis. Positions are in source cells.
struct Overlap {
  double low;
  double high;
  int32_t first;
  int32_t end;

  double share(int32_t cell) const { return std::min(high, cell + 1.0) - std::max(low, cell + 0.0); }
};

std::vector<Overlap> overlapsOf(const Axis& source, const Axis& target) {
  const double width = target.size / source.size;
  // Edges that differ by rounding alone must not bring a neighbour into a minimum or a maximum.
  const double sliver = 1e-6 * std::min(width, 1.0);
  const auto within = [&](double cell) {
    return static_cast<int32_t>(std::fmin(std::fmax(cell, 0), source.count));
  };
  std::vector<Overlap> overlaps(target.count);
  for (int32_t k = 0; k < target.count; k++) {
    const double low = (target.origin - source.origin) / source.size + k * width;
    const double high = low + width;
    overlaps[k] = {low, high, within(std::floor(low + sliver)), within(std::ceil(high - sliver))};
  }
  return overlaps;
}

template <class ValueOf>
void fillRows(const Grid& target, RealArray out, int threads, const ValueOf& valueOf) {
  const size_t nx = target.x.count;
  inChunks(target.y.count, 1 + 16384 / nx, threads, [&](size_t from, size_t to) {
    for (size_t j = from; j < to; j++) {
      for (size_t i = 0; i < nx; i++) out.set(i + j * nx, valueOf(i, j));
    }
  });
}

std::vector<int32_t> cellsUnderCentres(const Axis& source, const Axis& target) {
  std::vector<int32_t> cells(target.count);
  for (int32_t k = 0; k < target.count; k++) cells[k] = source.cellAt(target.centre(k));
  return cells;
}

}  // namespace

void nearestToGrid(const Cells& cells, const Grid& target, RealArray out, int threads) {
  const auto fill = [&](const auto& source) {
    const auto columns = cellsUnderCentres(source.grid.x, target.x);
    const auto rows = cellsUnderCentres(source.grid.y, target.y);
    fillRows(target, out, threads, [&](size_t i, size_t j) {
      return columns[i] < 0 || rows[j] < 0 ? kMissing : source.at(columns[i], rows[j]);
    });
  };
  std::visit(fill, cells);
}

void summariseToGrid(const Cells& cells, const Grid& target, Statistic statistic, RealArray out,
                     int threads) {
  const auto fill = [&](const auto& source) {
    const auto columns = overlapsOf(source.grid.x, target.x);
    const auto rows = overlapsOf(source.grid.y, target.y);
    fillRows(target, out, threads, [&](size_t column, size_t row) {
      const Overlap& across = columns[column];
      const Overlap& up = rows[row];
      Summary summary;
      for (int32_t j = up.first; j < up.end; j++) {
        for (int32_t i = across.first; i < across.end; i++) {
          const double value = source.at(i, j);
          if (!std::isnan(value)) summary.add(statistic, value, across.share(i) * up.share(j));
        }
      }
      return summary.result(statistic);
    });
  };
  std::visit(fill, cells);
}

}  // namespace freshet::spatial
