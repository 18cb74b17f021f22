#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "flood/cells/fields.h"

namespace freshet::flood {

// The sweep of a mesh takes this many cells at a time.
constexpr int kTileCells = 64;
constexpr int kMostSides = 16;
constexpr uint32_t kNoTwin = UINT32_MAX;

// The polygons of a mesh, in whole tiles. Side k of a cell runs anticlockwise from its corner k. A cell
// outside the model has no sides.
struct Topology {
  std::vector<uint32_t> firstSides;  // by cell, and one beyond the last
  std::vector<double> centreX, centreY, areas;
  std::vector<double> cornerX, cornerY;  // by side
  std::vector<uint32_t> twins;           // by side: the neighbour's side along the same edge
  std::vector<uint32_t> owners;          // by side: its cell

  size_t cells() const { return areas.size(); }
  int sidesOf(size_t cell) const { return static_cast<int>(firstSides[cell + 1] - firstSides[cell]); }
  // Of a side, within its cell.
  int numberOf(uint32_t side) const { return static_cast<int>(side - firstSides[owners[side]]); }
  // The cell beyond a side, or kNoCell.
  size_t beyond(size_t cell, int side) const {
    const uint32_t twin = twins[firstSides[cell] + side];
    return twin == kNoTwin ? kNoCell : owners[twin];
  }

  // Every cell of a tile has a slot for as many sides as the one with the most. By tile, and one beyond.
  std::vector<size_t> firstSlots() const {
    std::vector<size_t> first{0};
    for (size_t cell = 0, most = 0; cell < cells(); cell++) {
      most = std::max<size_t>(most, sidesOf(cell));
      if ((cell + 1) % kTileCells == 0) first.push_back(first.back() + std::exchange(most, 0) * kTileCells);
    }
    return first;
  }

  struct Edge {
    double length;
    double normalX, normalY;  // outwards
    double toX, toY;          // from the centre to its middle

    // From the centre to its mirror image in the edge.
    double mirrorDistance() const { return 2 * std::fmax(toX * normalX + toY * normalY, 1e-3 * length); }
  };

  Edge edgeOf(size_t cell, int side) const {
    const size_t from = firstSides[cell] + side, to = firstSides[cell] + (side + 1) % sidesOf(cell);
    const double x = cornerX[to] - cornerX[from], y = cornerY[to] - cornerY[from];
    const double length = std::hypot(x, y);
    return {length, y / length, -x / length, (cornerX[from] - centreX[cell]) + x / 2,
            (cornerY[from] - centreY[cell]) + y / 2};
  }

  // Along x and y: twice the furthest that the middle of a side lies from the centre.
  std::array<double, 2> sizeOf(size_t cell) const {
    std::array<double, 2> size{1e-9, 1e-9};
    for (int side = 0; side < sidesOf(cell); side++) {
      const Edge edge = edgeOf(cell, side);
      size = {std::max(size[0], 2 * std::abs(edge.toX)), std::max(size[1], 2 * std::abs(edge.toY))};
    }
    return size;
  }

  // Along either axis, over that size. It is a half for a rectangle along the axes, and else more.
  double furthestCorner(size_t cell) const {
    const auto [width, height] = sizeOf(cell);
    double furthest = 0.5;
    for (size_t k = firstSides[cell]; k < firstSides[cell + 1]; k++)
      furthest = std::max({furthest, std::abs(cornerX[k] - centreX[cell]) / width,
                           std::abs(cornerY[k] - centreY[cell]) / height});
    return furthest;
  }
  bool isAskew(size_t cell) const { return furthestCorner(cell) > 0.501; }
  bool areAlike(size_t cell, size_t other) const {
    return std::abs(areas[cell] - areas[other]) < 1e-3 * std::max(areas[cell], areas[other]) &&
           !isAskew(cell) && !isAskew(other);
  }

  // Twice the area over the perimeter.
  double reachOf(size_t cell) const {
    double perimeter = 0;
    for (int side = 0; side < sidesOf(cell); side++) perimeter += edgeOf(cell, side).length;
    return sidesOf(cell) > 0 ? 2 * areas[cell] / perimeter : INFINITY;
  }
};

}  // namespace freshet::flood
