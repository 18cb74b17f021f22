#include "flood/cells/cells.h"

#include <algorithm>

#include "flood/cells/subgrid/terrain.h"

namespace freshet::flood {

void Cells::addWater(size_t cell, double change) const {
  const double before = depth[cell];
  Sum total{before, 0};
  total.add(change + remainder[cell]);
  depth.set(cell, std::max(total.rounded, 0.0));
  remainder.set(cell, (total.rounded - depth[cell]) + total.dropped);
  if (change >= 0 || before <= 0) return;
  qx.set(cell, qx[cell] * depth[cell] / before);
  qy.set(cell, qy[cell] * depth[cell] / before);
}

double Cells::sharedOnSubgrid(size_t cell, const Face& face) const {
  if (!isWet(face.beyond)) return 0;
  const double higher = std::max(level(cell), level(face.beyond));
  return std::min(terrain->ground.faceArea(cell, static_cast<int>(face.side), higher), depth[face.beyond]);
}

double Cells::stepWhileRising(size_t cell, double start, double speed) const {
  if (!(speed > 0)) return INFINITY;
  const double reach = kCourant * reachOf(cell);
  const double fromDry = std::cbrt(reach * reach / (kGravity * speed));
  const double longest = std::min(fromDry, reach / std::sqrt(kGravity * start));
  return reach / std::sqrt(kGravity * (start + speed * longest));
}

size_t Cells::firstUnsoundCell() const {
  const Fields& given = givenFields();
  for (size_t cell = split.firstCell; cell < std::min(split.endCell, given.count()); cell++) {
    if (given.isUnsound(cell)) return cell;
  }
  return fastestCell();
}

size_t Cells::fastestCell() const {
  size_t fastest = kNoCell;
  double record = 0;
  for (size_t cell = split.firstCell; cell < std::min(split.endCell, count()); cell++) {
    if (!isWet(cell)) continue;
    const double speed =
        (std::hypot(qx[cell], qy[cell]) / depth[cell] + std::sqrt(kGravity * depth[cell])) / reachOf(cell);
    if (speed > record) {
      record = speed;
      fastest = cell;
    }
  }
  return fastest == kNoCell ? split.firstCell : givenCell(fastest);
}

}  // namespace freshet::flood
