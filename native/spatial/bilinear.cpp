#include "spatial/bilinear.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/simd/target.h"
#include "spatial/chunks.h"

namespace freshet::spatial {
namespace {

constexpr size_t kBatch = 256;
constexpr size_t kChunk = 128 * kBatch;
// A smaller weight is the rounding of a coordinate that was meant to be on a line of centres.
constexpr double kNoWeight = 1e-7;

// The whole rule, for the few points beside an edge or a missing cell.
template <class Element>
FRESHET_NOINLINE double withCare(const CellsOf<Element>& cells, double x, double y, BesideMissing rule) {
  const auto& [across, up] = cells.grid;
  const int32_t ownI = across.cellAt(x);
  const int32_t ownJ = up.cellAt(y);
  if (ownI < 0 || ownJ < 0 || std::isnan(cells.at(ownI, ownJ))) return kMissing;
  const double u = std::clamp((x - across.origin) / across.size - 0.5, 0.0, across.count - 1.0);
  const double v = std::clamp((y - up.origin) / up.size - 0.5, 0.0, up.count - 1.0);
  const auto i = static_cast<int32_t>(u);
  const auto j = static_cast<int32_t>(v);
  double sum = 0;
  double weights = 0;
  for (int corner = 0; corner < 4; corner++) {
    const int east = corner % 2;
    const int north = corner / 2;
    const double weight = (east != 0 ? u - i : 1 - (u - i)) * (north != 0 ? v - j : 1 - (v - j));
    if (weight == 0) continue;
    const double value = cells.at(i + east, j + north);
    if (weight < kNoWeight && !std::isfinite(value)) continue;
    if (std::isnan(value)) {
      if (rule == BesideMissing::Missing) return kMissing;
      continue;
    }
    sum += weight * value;
    weights += weight;
  }
  return sum / weights;
}

// Scattered points miss the cache at every cell. So a first loop, which compilers vectorise, finds the cells
// of a whole batch, and the second asks for each some points before it needs it.
template <class Element>
void sampleBatch(const CellsOf<Element> cells, const double* x, const double* y, size_t count,
                 BesideMissing rule, double* out) {
  constexpr size_t kAhead = 24;
  const auto [across, up] = cells.grid;
  if (across.count < 2 || up.count < 2) {
    for (size_t k = 0; k < count; k++) out[k] = withCare(cells, x[k], y[k], rule);
    return;
  }
  std::array<int32_t, kBatch> column;
  std::array<int32_t, kBatch> row;
  std::array<double, kBatch> east;
  std::array<double, kBatch> north;
  const double perWidth = 1 / across.size;
  const double perHeight = 1 / up.size;
  const double lastI = across.count - 2;
  const double lastJ = up.count - 2;
  for (size_t k = 0; k < count; k++) {
    const double u = (x[k] - across.origin) * perWidth - 0.5;
    const double v = (y[k] - up.origin) * perHeight - 0.5;
    // In this order of arguments, NaN becomes 0.
    column[k] = static_cast<int32_t>(std::min(lastI, std::max(0.0, u)));
    row[k] = static_cast<int32_t>(std::min(lastJ, std::max(0.0, v)));
    const double s = u - column[k];
    const double t = v - row[k];
    east[k] = s * (1 - s) >= 0 ? s : kMissing;
    north[k] = t * (1 - t) >= 0 ? t : kMissing;
  }
  const size_t nx = across.count;
  const auto cellOf = [&](size_t k) { return column[k] + row[k] * nx; };
  const auto prefetch = [&](size_t k) {
    FRESHET_PREFETCH(cells.data + cellOf(k));
    FRESHET_PREFETCH(cells.data + cellOf(k) + nx);
  };
  for (size_t k = 0; k < std::min(kAhead, count); k++) prefetch(k);
  for (size_t k = 0; k < count; k++) {
    if (k + kAhead < count) prefetch(k + kAhead);
    const size_t cell = cellOf(k);
    const double below = cells[cell] + east[k] * (cells[cell + 1] - cells[cell]);
    const double above = cells[cell + nx] + east[k] * (cells[cell + nx + 1] - cells[cell + nx]);
    const double value = below + north[k] * (above - below);
    out[k] = std::isnan(value) ? withCare(cells, x[k], y[k], rule) : value;
  }
}

void sampleRange(const Cells& cells, const double* x, const double* y, size_t count, BesideMissing rule,
                 double* out) {
  const auto inBatches = [&](const auto& typed) {
    for (size_t k = 0; k < count; k += kBatch) {
      sampleBatch(typed, x + k, y + k, std::min(kBatch, count - k), rule, out + k);
    }
  };
  std::visit(inBatches, cells);
}

}  // namespace

void bilinearAtPoints(const Cells& cells, std::span<const double> x, std::span<const double> y,
                      BesideMissing rule, std::span<double> out, int threads) {
  inChunks(out.size(), kChunk, threads, [&](size_t from, size_t to) {
    sampleRange(cells, &x[from], &y[from], to - from, rule, &out[from]);
  });
}

void bilinearToGrid(const Cells& cells, const Grid& target, BesideMissing rule, RealArray out, int threads) {
  const size_t nx = target.x.count;
  inChunks(target.cells(), kChunk, threads, [&](size_t from, size_t to) {
    std::array<double, kBatch> x{};
    std::array<double, kBatch> y{};
    std::array<double, kBatch> values{};
    for (size_t cell = from; cell < to;) {
      const size_t i = cell % nx;
      const size_t count = std::min({kBatch, to - cell, nx - i});
      for (size_t k = 0; k < count; k++) x[k] = target.x.centre(i + k);
      std::fill_n(y.begin(), count, target.y.centre(cell / nx));
      sampleRange(cells, x.data(), y.data(), count, rule, values.data());
      for (size_t k = 0; k < count; k++) out.set(cell++, values[k]);
    }
  });
}

}  // namespace freshet::spatial
