#pragma once

#include <span>
#include <vector>

#include "flood/cells/face.h"
#include "flood/cells/mesh/topology.h"
#include "flood/cells/range.h"

namespace freshet::flood::subgrid {

struct Box {
  Range columns, rows;
};

// The faces of a mesh as they lie on the pixels.
struct Polygons {
  Polygons(Topology mesh, Vector southWest, Vector ofPixel);

  // Before tile k come k times the planes of a cell, and those of so many slots.
  size_t tableStart(size_t tile) const;
  // -1 if they share none.
  int sideTowards(size_t cell, size_t other) const;
  // Of a side, in pixels, and the same for both of its cells.
  Vector middleOf(size_t cell, int side) const;

  Topology topology;
  Vector corner, pixelSize;
  std::vector<size_t> firstSlots;
  // In pixels: each centre from the south-west corner of all, and twice the furthest that a side lies from
  // it.
  std::vector<Vector> centres, sizes;

  // These are the caller's. `holders` first has the polygon that each pixel lies in, and then its owner.
  std::span<uint32_t> holders;
  std::span<int32_t> boxes;  // by cell: the columns and the rows of its pixels, from and to
};

}  // namespace freshet::flood::subgrid
