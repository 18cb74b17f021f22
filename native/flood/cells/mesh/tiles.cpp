#include "flood/cells/mesh/tiles.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace freshet::flood {

Tiles::Tiles(const Topology& polygons, bool isFloat64)
    : topology(polygons),
      firstSlots(polygons.firstSlots()),
      borders(polygons.cells() / kTileCells),
      perArea(polygons.cells(), isFloat64),
      perimeter(polygons.cells(), isFloat64) {
  for (OwnReals* column : {&kind, &length, &normalX, &normalY, &sign, &toX, &toY, &weightX, &weightY})
    *column = OwnReals(slots(), isFloat64);
  beyond.resize(slots());
  twin.resize(slots());
  std::iota(twin.begin(), twin.end(), 0);
  for (size_t cell = 0; cell < topology.cells(); cell++) lay(cell);
}

void Tiles::join(size_t cell, int side, bool isBarred) {
  const size_t slot = slotOf(cell, side);
  const Topology::Edge edge = topology.edgeOf(cell, side);
  const uint32_t other = topology.twins[topology.firstSides[cell] + side];
  const bool isAlone = other == kNoTwin || isBarred;
  const double outwards = isAlone || topology.owners[other] > cell ? 1 : -1;
  normalX.set(slot, outwards * edge.normalX);
  normalY.set(slot, outwards * edge.normalY);
  sign.set(slot, outwards);
  kind.set(slot, isBarred ? kBarredSide : isAlone ? kWallSide : kInnerSide);
  beyond[slot] = isAlone ? static_cast<uint32_t>(cell) : topology.owners[other];
  twin[slot] = static_cast<uint32_t>(isAlone ? slot : slotOf(beyond[slot], topology.numberOf(other)));
}

void Tiles::addToBorder(size_t tile, size_t slot) {
  const uint32_t other = beyond[slot] / kTileCells;
  std::vector<Border>& own = borders[tile];
  auto border = std::ranges::find(own, other, &Border::tile);
  if (border == own.end()) border = own.insert(border, {other, {}});
  border->sides.push_back({static_cast<uint32_t>(slot - firstSlots[tile]), twin[slot]});
}

void Tiles::lay(size_t cell) {
  const size_t tile = cell / kTileCells;
  for (int side = 0; side < sidesOf(tile); side++) {
    beyond[slotOf(cell, side)] = static_cast<uint32_t>(cell);
    kind.set(slotOf(cell, side), kOpenSide);
  }
  if (topology.sidesOf(cell) == 0) return;
  std::array<Vector, kMostSides> offsets{};
  LeastSquares fit;
  double around = 0;
  for (int side = 0; side < topology.sidesOf(cell); side++) {
    const size_t slot = slotOf(cell, side);
    const Topology::Edge edge = topology.edgeOf(cell, side);
    join(cell, side, false);
    around += edge.length;
    length.set(slot, edge.length);
    toX.set(slot, edge.toX);
    toY.set(slot, edge.toY);
    const uint32_t next = beyond[slot];
    offsets[side] = next == cell
                        ? Vector{edge.mirrorDistance() * edge.normalX, edge.mirrorDistance() * edge.normalY}
                        : Vector{topology.centreX[next] - topology.centreX[cell],
                                 topology.centreY[next] - topology.centreY[cell]};
    fit.add(offsets[side]);
    if (next / kTileCells != tile) addToBorder(tile, slot);
  }
  perArea.set(cell, 1 / topology.areas[cell]);
  perimeter.set(cell, around);
  for (int side = 0; side < topology.sidesOf(cell); side++) {
    const auto [x, y] = fit.gradient(offsets[side]);
    weightX.set(slotOf(cell, side), LeastSquares::weightOf(offsets[side]) * x);
    weightY.set(slotOf(cell, side), LeastSquares::weightOf(offsets[side]) * y);
  }
}

}  // namespace freshet::flood
