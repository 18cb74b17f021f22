#include "flood/cells/subgrid/gathering.h"

#include "spatial/chunks.h"

namespace freshet::flood::subgrid {
namespace {

template <class Task>
void onRowsOfCells(const Ground& ground, int threads, const Task& task) {
  spatial::inChunks(ground.bed.size(), kCellsAtOnce, threads, task);
}

double meanOver(const Ground& ground, size_t cell, const Parameter& byPixel) {
  double sum = 0;
  ground.forEachPixel(cell, [&](Pixel pixel) { sum += byPixel[ground.placeOf(pixel)]; });
  return sum * ground.pixelShare(cell);
}

}  // namespace

void gatherWater(const Ground& ground, const RealArray& onPixels, const RealArray& means,
                 const RealArray& greatest, int threads) {
  constexpr double kLevelWithin = 1e-3;
  onRowsOfCells(ground, threads, [&](size_t from, size_t to) {
    for (size_t cell = from; cell < to; cell++) {
      double lowest = INFINITY, highest = -INFINITY;
      ground.forEachPixel(cell, [&](Pixel pixel) {
        const size_t place = ground.placeOf(pixel);
        const double level = ground.pixelBed[place] + onPixels[place];
        lowest = std::min(lowest, level);
        if (onPixels[place] > 0) highest = std::max(highest, level);
      });
      if (highest == -INFINITY) continue;
      const bool isLevel = highest - lowest < std::min(kLevelWithin, 0.1 * (lowest - ground.bed[cell]));
      means.set(cell, isLevel ? ground.meanDepth(cell, lowest - ground.bed[cell])
                              : meanOver(ground, cell, {onPixels}));
      greatest.set(cell, ground.greatestDepth(cell, means[cell]));
    }
  });
}

void gatherValues(const Ground& ground, const Parameter& byPixel, const RealArray& sums, int threads) {
  onRowsOfCells(ground, threads, [&](size_t from, size_t to) {
    for (size_t cell = from; cell < to; cell++) sums.set(cell, meanOver(ground, cell, byPixel));
  });
}

}  // namespace freshet::flood::subgrid
