#pragma once

#include "flood/cells/mesh/tiles.h"

namespace freshet::flood {

// How the neighbours of a polygon stand in for those of a square, laid out for packs.
struct Stencil {
  explicit Stencil(const Tiles& tiles);

  std::vector<uint8_t> isAskew;           // by tile: whether any cell is
  OwnReals sizeX, sizeY, furthestCorner;  // by cell, as in `Topology`

  // By slot.
  OwnReals shareX, shareY;  // its part of all that faces the same way along an axis; negative if that is back
  OwnReals nextX, nextY;    // to the centre beyond
  OwnReals differs;         // 1 unless the cell beyond is alike
  OwnReals perDistance;     // over the part of that along the normal
};

}  // namespace freshet::flood
