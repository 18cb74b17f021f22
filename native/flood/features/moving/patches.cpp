#include "flood/features/moving/patches.h"

#include <utility>

namespace freshet::flood {

double PatchRaster::at(Vector own) const {
  const double x = (own[0] - corner[0]) / lattice.dx + 0.5, y = (own[1] - corner[1]) / lattice.dy + 0.5;
  if (!(x > 0 && x < lattice.nx + 1.0 && y > 0 && y < lattice.ny + 1.0)) return 0;
  const int i = static_cast<int>(x), j = static_cast<int>(y);
  const auto pixel = [&](int column, int row) {
    const bool exists = column >= 0 && column < lattice.nx && row >= 0 && row < lattice.ny;
    return exists ? values[column + static_cast<size_t>(row) * lattice.nx] : 0;
  };
  const auto inRow = [&](int row) {
    return pixel(i - 1, row) + (x - i) * (pixel(i, row) - pixel(i - 1, row));
  };
  const double south = inRow(j - 1);
  return south + (y - j) * (inRow(j) - south);
}

MovingPatches::MovingPatches(Block& cells, const Lattice& lattice, std::vector<MovingPatch> patches)
    : cells_(cells),
      lattice_(lattice),
      patches_(std::move(patches)),
      pushX_(cells.newField()),
      pushY_(cells.newField()) {
  const auto largestIn = [](const PatchRaster& raster) {
    double largest = 0;
    for (const double value : raster.values) largest = std::max(largest, std::abs(value));
    return largest;
  };
  for (const MovingPatch& patch : patches_) {
    hardestPush_ += patch.strength.peak(0, std::max(patch.strength.lastTime(), 0.0)) *
                    (largestIn(patch.pressure) / cells.narrowest() +
                     (largestIn(patch.stressX) + largestIn(patch.stressY)) / kWindDepth);
  }
}

StepLimit MovingPatches::limit(double from, double to) {
  StepLimit limit;
  for (const MovingPatch& patch : patches_)
    limit.tighten(patch.path.longestStep(lattice_, from, to), kNoCell);
  return limit;
}

CellBox MovingPatches::boxOf(const PatchRaster& raster, const Pose& pose) {
  if (raster.values.empty()) return {};
  const auto [nx, ny, dx, dy] = raster.lattice;
  const double west = raster.corner[0] - dx, south = raster.corner[1] - dy;
  const double east = west + (nx + 2.0) * dx, north = south + (ny + 2.0) * dy;
  const Vector corners[] = {{west, south}, {east, south}, {east, north}, {west, north}};
  return pushed_.emplace_back(boxAround(lattice_, pose, corners, 0));
}

template <class Visit>
void MovingPatches::forEachIn(const CellBox& box, const Visit& visit) const {
  cells_.crew.share(box.height(), 1 + 2048 / (box.width() + 1), [&](int /*member*/, size_t from, size_t to) {
    for (size_t row = box.rows.from + from; row < box.rows.from + to; row++) {
      for (int column = box.columns.from; column < box.columns.to; column++)
        visit(column, static_cast<int>(row));
    }
  });
}

void MovingPatches::push(int column, int row, Vector acceleration) const {
  const size_t cell = column + static_cast<size_t>(row) * lattice_.nx;
  if (!cells_.isWet(cell) || acceleration == Vector{}) return;
  pushX_.set(cell, pushX_[cell] + acceleration[0]);
  pushY_.set(cell, pushY_[cell] + acceleration[1]);
  cells_.wake(cell);
}

void MovingPatches::addPressure(const PatchRaster& pressure, const Pose& pose, double strength) {
  const CellBox box = boxOf(pressure, pose);
  const CellBox ofCorners{{box.columns.from, box.columns.to + 1}, {box.rows.from, box.rows.to + 1}};
  corners_.resize(ofCorners.width() * ofCorners.height());
  const auto corner = [&](int column, int row) -> double& {
    return corners_[(column - box.columns.from) + (row - box.rows.from) * ofCorners.width()];
  };
  forEachIn(ofCorners, [&](int column, int row) {
    corner(column, row) = strength * pressure.at(pose.ownOf({column * lattice_.dx, row * lattice_.dy}));
  });
  forEachIn(box, [&](int column, int row) {
    const double rising = corner(column + 1, row + 1) - corner(column, row);
    const double falling = corner(column + 1, row) - corner(column, row + 1);
    push(column, row, {-0.5 * (rising + falling) / lattice_.dx, -0.5 * (rising - falling) / lattice_.dy});
  });
}

void MovingPatches::addStress(const PatchRaster& stress, const Pose& pose, Vector direction) {
  forEachIn(boxOf(stress, pose), [&](int column, int row) {
    const double depth = cells_.depth[column + static_cast<size_t>(row) * lattice_.nx];
    const double size = stress.at(pose.ownOf({(column + 0.5) * lattice_.dx, (row + 0.5) * lattice_.dy})) /
                        std::max(depth, kWindDepth);
    push(column, row, {size * direction[0], size * direction[1]});
  });
}

void MovingPatches::beforeSweep(double from, double to) {
  for (const CellBox& box : pushed_) {
    forEachIn(box, [&](int column, int row) {
      const size_t cell = column + static_cast<size_t>(row) * lattice_.nx;
      pushX_.set(cell, 0), pushY_.set(cell, 0);
    });
  }
  pushed_.clear();
  for (const MovingPatch& patch : patches_) {
    const Pose pose = patch.path.at(0.5 * (from + to));
    const double strength = patch.strength.mean(from, to);
    addPressure(patch.pressure, pose, strength);
    addStress(patch.stressX, pose, pose.turned({strength, 0}));
    addStress(patch.stressY, pose, pose.turned({0, strength}));
  }
}

}  // namespace freshet::flood
