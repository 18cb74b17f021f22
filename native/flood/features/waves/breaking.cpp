#include "flood/features/waves/breaking.h"

#include <algorithm>

namespace freshet::flood {
namespace {

// Of a front, over the depth ahead of it. A lower bore, with a Froude number under 1.3, is undular.
constexpr double kBreakingHeight = 0.4;
// How far to either side its crest and its trough are looked for, in depths, and its roller lies, in heights.
constexpr double kFrontReach = 1.5;
constexpr double kRollerReach = 2.5;

// The wet cells on a straight line through one.
struct Transect {
  const PressureFields& fields;
  int column, row;
  Vector direction{};

  size_t cellAt(double i, double j) const {
    const Lattice& lattice = fields.lattice;
    if (!(i >= 0 && i < lattice.nx && j >= 0 && j < lattice.ny)) return kNoCell;
    return static_cast<size_t>(i) + static_cast<size_t>(j) * lattice.nx;
  }

  // Up to a distance, which is negative backwards, and at least to the next cell.
  template <class Visit>
  void walk(double distance, const Visit& visit) const {
    const double i = direction[0] / fields.lattice.dx, j = direction[1] / fields.lattice.dy;
    const double stride = std::copysign(1 / std::max(std::abs(i), std::abs(j)), distance);
    for (int k = 0; k <= 1 || k <= distance / stride; k++) {
      const size_t cell = cellAt(column + 0.5 + k * stride * i, row + 0.5 + k * stride * j);
      if (cell == kNoCell || !(fields.water.depth[cell] > kDryDepth)) return;
      visit(cell);
    }
  }
};

}  // namespace

void breakFront(const PressureFields& fields, int column, int row) {
  const Fields& water = fields.water;
  const auto levelOf = [&](size_t cell) { return water.bed[cell] + water.depth[cell]; };
  Transect uphill{fields, column, row};
  const size_t own = uphill.cellAt(column, row);
  const auto riseTo = [&](int i, int j) {
    const size_t cell = uphill.cellAt(column + i, row + j);
    if (cell == kNoCell || water.isWall(cell)) return 0.0;
    return std::clamp(levelOf(cell) - levelOf(own), -water.depth[own], water.depth[cell]);
  };
  const double x = (riseTo(1, 0) - riseTo(-1, 0)) / fields.lattice.dx;
  const double y = (riseTo(0, 1) - riseTo(0, -1)) / fields.lattice.dy;
  const double steepness = std::sqrt(x * x + y * y);
  if (!(steepness > 0)) return;
  uphill.direction = {x / steepness, y / steepness};

  double crest = levelOf(own);
  size_t trough = own;
  const double reach = kFrontReach * water.depth[own];
  uphill.walk(reach, [&](size_t cell) { crest = std::max(crest, levelOf(cell)); });
  uphill.walk(-reach, [&](size_t cell) { trough = levelOf(cell) < levelOf(trough) ? cell : trough; });
  const double height = crest - levelOf(trough);
  if (height <= kBreakingHeight * water.depth[trough]) return;
  const double lasting = kBrokenTime * std::sqrt(water.depth[own] / kGravity);
  for (const double way : {-1, 1}) {
    uphill.walk(way * kRollerReach * height, [&](size_t cell) {
      // Still water is left as it is.
      if (!(fields.depthBefore[cell] > 0)) return;
      fields.makeHydrostatic(cell);
      fields.broken.set(cell, std::max(fields.broken[cell], lasting));
    });
  }
}

}  // namespace freshet::flood
