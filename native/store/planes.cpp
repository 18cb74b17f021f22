#include "store/planes.h"

#include <cmath>

#include "spatial/chunks.h"

namespace freshet::store {

void drawPlanes(const PixelWindow& pixels, const Anchors& anchors, const Planes& planes, const Paint& paint,
                const RealArray& drawn, int threads) {
  const auto valueAt = [&](size_t place, double x, double y) -> double {
    const size_t cell = pixels.owners[place];
    const double bed = pixels.bed[place];
    if (cell >= anchors.x.size() || std::isnan(bed)) return NAN;
    const double depth = planes.level.empty()
                             ? 0
                             : planes.level[cell] - bed + planes.slopeX[cell] * (x - anchors.x[cell]) +
                                   planes.slopeY[cell] * (y - anchors.y[cell]);
    if (!(depth > paint.wetDepth)) return paint.whenDry;
    return paint.constant[cell] + paint.perDepth[cell] * depth + (paint.addsBed ? bed : 0) +
           (depth > paint.riseAbove ? paint.rise : 0);
  };
  constexpr size_t kPixelsInAChunk = 1 << 17;
  const size_t width = pixels.width;
  spatial::inChunks(drawn.size() / width, kPixelsInAChunk / width + 1, threads, [&](size_t from, size_t to) {
    for (size_t j = from; j < to; j++) {
      const double y = static_cast<double>(pixels.row + j) + 0.5;
      for (size_t i = 0; i < width; i++)
        drawn.set(i + j * width, valueAt(i + j * width, static_cast<double>(pixels.column + i) + 0.5, y));
    }
  });
}

}  // namespace freshet::store
