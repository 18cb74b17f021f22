#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

Box Ground::boxOf(size_t cell) const {
  if (!polygons) return {columnsIn(column(cell)), rowsIn(row(cell))};
  const auto box = polygons->boxes.subspan(4 * cell, 4);
  const Box inside{overlap({box[0], box[1]}, {0, pixels.nx}), overlap({box[2], box[3]}, {0, pixels.ny})};
  return inside.columns.empty() || inside.rows.empty() ? Box{} : inside;
}

size_t Ground::beyond(size_t cell, int side) const {
  if (polygons) return polygons->topology.beyond(cell, side);
  const auto [i, j] = beside({column(cell), row(cell)}, static_cast<Side>(side));
  return i < 0 || j < 0 || i >= cells.nx || j >= cells.ny ? kNoCell : i + static_cast<size_t>(j) * cells.nx;
}

int Ground::sideFor(size_t cell, size_t other, Side way) const {
  if (!polygons) return beyond(cell, static_cast<int>(way)) == other ? static_cast<int>(way) : -1;
  const int side = polygons->sideTowards(cell, other);
  return side >= 0 && lengthOfPair(cell, side, way) > 0 ? side : -1;
}

size_t Ground::tableSize() const {
  if (polygons) return polygons->tableStart(polygons->firstSlots.size() - 1);
  return rowStart((cells.nx + kOwnColumns - 1) / kOwnColumns, 0);
}

size_t Ground::runFrom(size_t cell) const {
  if (polygons) return kTileCells - cell % kTileCells;
  return std::min(kOwnColumns - column(cell) % kOwnColumns, cells.nx - column(cell));
}

void Ground::setEntries(size_t cell, int plane, std::span<const double> values) const {
  const auto write = [&](size_t start) {
    for (size_t k = 0; k < values.size(); k++) tables.set(start + (plane + k) * stride(), values[k]);
  };
  if (polygons) return write(placeInTables(cell));
  // The strips overlap.
  const int own = column(cell) / kOwnColumns;
  for (int strip = std::max(own - 1, 0); strip <= own + 1 && strip * kOwnColumns < cells.nx; strip++) {
    const int at = column(cell) - stripOrigin(strip);
    if (at >= 0 && at < kStripColumns) write(rowStart(strip, row(cell)) + at);
  }
}

namespace {

// Those of one cell.
struct Entries {
  const RealArray& tables;
  size_t start, stride;

  Entries(const Ground& ground, size_t cell)
      : tables(ground.tables), start(ground.placeInTables(cell)), stride(ground.stride()) {}
  double operator[](int plane) const { return tables[start + plane * stride]; }
};

}  // namespace

double Ground::greatestDepth(size_t cell, double depth) const {
  const Entries own(*this, cell);
  double least = INFINITY;
  for (int k = 0; k < kSteps; k++) least = std::min(least, own[kIntercept + k] + own[kSteepness + k] * depth);
  return least;
}

double Ground::meanDepth(size_t cell, double greatest) const {
  const Entries own(*this, cell);
  double most = 0;
  for (int k = 0; k < kSteps; k++)
    most = std::max(most, (greatest - own[kIntercept + k]) / own[kSteepness + k]);
  return most;
}

double Ground::wetShare(size_t cell, double depth) const {
  const Entries own(*this, cell);
  double least = INFINITY, steepness = 1;
  for (int k = 0; k < kSteps; k++) {
    const double greatest = own[kIntercept + k] + own[kSteepness + k] * depth;
    if (greatest < least) least = greatest, steepness = own[kSteepness + k];
  }
  return 1 / steepness;
}

double Ground::drag(size_t cell, double depth) const {
  const Entries own(*this, cell);
  const double place = (kSteps - 1) * std::sqrt(depth / (depth + own[kScale]));
  double sum = own[kLevelDrag];
  for (int k = 1; k < kSteps; k++) sum += own[kLevelDrag + k] * std::clamp(place - (k - 1), 0.0, 1.0);
  return sum;
}

Vector Ground::trendOf(size_t cell) const {
  const double x = entry(cell, kTrendX), y = entry(cell, kTrendY), square = x * x + y * y + 1e-12;
  return {2 * x / square, 2 * y / square};
}

Vector Ground::shiftOf(size_t cell, double depth) const {
  const auto [x, y] = trendOf(cell);
  const double most = polygons->topology.furthestCorner(cell) * (std::abs(x) + std::abs(y));
  const double mean = std::min(entry(cell, kIntercept + kSteps - 1), most);
  const double lift =
      std::min(mean + entry(cell, kSteepness + kSteps - 1) * depth - greatestDepth(cell, depth), most);
  const double east = x / sizeOf(cell)[0], north = y / sizeOf(cell)[1];
  const double share = -std::max(lift, 0.0) / (east * east + north * north + 1e-20);
  return {share * east, share * north};
}

double Ground::faceArea(size_t cell, int side, double level) const {
  const size_t other = beyond(cell, side);
  if (other == kNoCell || std::isnan(bed[other])) return 0;
  const Entries own(*this, polygons ? cell : std::max(cell, other));
  const int sills = sillsOf(polygons ? side : side / 2);
  const double height = level - bed[polygons ? std::min(cell, other) : std::max(cell, other)];
  double area = 0;
  for (int k = 0; k < kSteps; k++) area += own[sills + kSteps + k] * std::max(height - own[sills + k], 0.0);
  return area;
}

}  // namespace freshet::flood::subgrid
