#include "flood/cells/subgrid/polygons.h"

#include <utility>

#include "flood/cells/subgrid/layout.h"

namespace freshet::flood::subgrid {

Polygons::Polygons(Topology mesh, Vector southWest, Vector ofPixel)
    : topology(std::move(mesh)), corner(southWest), pixelSize(ofPixel), firstSlots(topology.firstSlots()) {
  for (size_t cell = 0; cell < topology.cells(); cell++) {
    centres.push_back({(topology.centreX[cell] - corner[0]) / pixelSize[0],
                       (topology.centreY[cell] - corner[1]) / pixelSize[1]});
    const Vector size = topology.sizeOf(cell);
    sizes.push_back({size[0] / pixelSize[0], size[1] / pixelSize[1]});
  }
}

size_t Polygons::tableStart(size_t tile) const {
  return tile * sillsOf(0) * kTileCells + firstSlots[tile] * 2 * kSteps;
}

int Polygons::sideTowards(size_t cell, size_t other) const {
  for (int side = 0; side < topology.sidesOf(cell); side++) {
    if (topology.beyond(cell, side) == other) return side;
  }
  return -1;
}

Vector Polygons::middleOf(size_t cell, int side) const {
  const size_t from = topology.firstSides[cell] + side;
  const size_t to = topology.firstSides[cell] + (side + 1) % topology.sidesOf(cell);
  const auto mean = [&](const std::vector<double>& corners, int axis) {
    constexpr double kFar = 1e9;
    return std::fmax(std::fmin((0.5 * (corners[from] + corners[to]) - corner[axis]) / pixelSize[axis], kFar),
                     -1);
  };
  return {mean(topology.cornerX, 0), mean(topology.cornerY, 1)};
}

}  // namespace freshet::flood::subgrid
