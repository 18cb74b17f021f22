#include "flood/features/moving/patches.h"

#include <utility>

namespace freshet::flood {
namespace {

// Along each side of a cell.
constexpr double kMostSamples = 64;

}  // namespace

double PatchRaster::at(Vector own) const {
  // What lies on its edge but for rounding is on it.
  constexpr double kRim = 0.5 + 1e-6;
  const double x = (own[0] - corner[0]) / lattice.dx - 0.5, y = (own[1] - corner[1]) / lattice.dy - 0.5;
  if (!(x > -kRim && x < lattice.nx - 1 + kRim && y > -kRim && y < lattice.ny - 1 + kRim)) return 0;
  const int i = static_cast<int>(x), j = static_cast<int>(y);
  const auto inRow = [&](int row) {
    const double* pixels = &values[static_cast<size_t>(row) * lattice.nx];
    return pixels[i] + std::max(x - i, 0.0) * (pixels[std::min(i + 1, lattice.nx - 1)] - pixels[i]);
  };
  const double south = inRow(j);
  return south + std::max(y - j, 0.0) * (inRow(std::min(j + 1, lattice.ny - 1)) - south);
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
  const auto [west, south] = raster.corner;
  const double east = west + nx * dx, north = south + ny * dy;
  const Vector corners[] = {{west, south}, {east, south}, {east, north}, {west, north}};
  return pushed_.emplace_back(boxAround(lattice_, pose, corners, 1));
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

// A cell takes the mean of about one sample for each pixel, so that a small patch is not missed.
void MovingPatches::addStress(const PatchRaster& stress, const Pose& pose, Vector direction) {
  const double pixels = std::max(lattice_.dx, lattice_.dy) / std::min(stress.lattice.dx, stress.lattice.dy);
  const int count = static_cast<int>(std::clamp(std::ceil(pixels), 1.0, kMostSamples));
  forEachIn(boxOf(stress, pose), [&](int column, int row) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < count; i++) {
        sum += stress.at(pose.ownOf(
            {(column + (i + 0.5) / count) * lattice_.dx, (row + (j + 0.5) / count) * lattice_.dy}));
      }
    }
    const double depth = cells_.depth[column + static_cast<size_t>(row) * lattice_.nx];
    const double size = sum / (count * count * std::max(depth, kWindDepth));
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
    if (strength == 0) continue;
    addPressure(patch.pressure, pose, strength);
    addStress(patch.stressX, pose, pose.turned({strength, 0}));
    addStress(patch.stressY, pose, pose.turned({0, strength}));
  }
}

}  // namespace freshet::flood
