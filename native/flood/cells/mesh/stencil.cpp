#include "flood/cells/mesh/stencil.h"

namespace freshet::flood {

Stencil::Stencil(const Tiles& tiles) : isAskew(tiles.count()) {
  const Topology& topology = tiles.topology;
  const bool isFloat64 = tiles.length.isFloat64();
  for (OwnReals* column : {&sizeX, &sizeY, &furthestCorner}) *column = OwnReals(topology.cells(), isFloat64);
  for (OwnReals* column : {&shareX, &shareY, &nextX, &nextY, &differs, &perDistance})
    *column = OwnReals(tiles.slots(), isFloat64);
  for (size_t cell = 0; cell < topology.cells(); cell++) {
    const Vector size = topology.sidesOf(cell) > 0 ? topology.sizeOf(cell) : Vector{1, 1};
    sizeX.set(cell, size[0]);
    sizeY.set(cell, size[1]);
    furthestCorner.set(cell, topology.furthestCorner(cell));
    if (topology.isAskew(cell)) isAskew[cell / kTileCells] = 1;
    Vector extent{};
    for (int side = 0; side < topology.sidesOf(cell); side++) {
      const Topology::Edge edge = topology.edgeOf(cell, side);
      extent[0] += 0.5 * edge.length * std::abs(edge.normalX);
      extent[1] += 0.5 * edge.length * std::abs(edge.normalY);
    }
    for (int side = 0; side < topology.sidesOf(cell); side++) {
      const size_t slot = tiles.slotOf(cell, side), other = topology.beyond(cell, side);
      if (other == kNoCell) continue;
      const Topology::Edge edge = topology.edgeOf(cell, side);
      const double x = topology.centreX[other] - topology.centreX[cell];
      const double y = topology.centreY[other] - topology.centreY[cell];
      shareX.set(slot, edge.length * edge.normalX / extent[0]);
      shareY.set(slot, edge.length * edge.normalY / extent[1]);
      differs.set(slot, topology.areAlike(cell, other) ? 0 : 1);
      nextX.set(slot, x);
      nextY.set(slot, y);
      perDistance.set(slot, 1 / std::max(x * edge.normalX + y * edge.normalY, 0.5 * std::hypot(x, y)));
    }
  }
}

}  // namespace freshet::flood
