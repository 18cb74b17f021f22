#include "flood/cells/subgrid/drawing.h"

#include "spatial/chunks.h"
#include "store/planes.h"

namespace freshet::flood::subgrid {

double Surface::meanOf(size_t cell) const {
  return areMeans_ || !(depths_[cell] > 0) ? depths_[cell] : ground_.meanDepth(cell, depths_[cell]);
}

double Surface::levelOf(size_t cell) const {
  return ground_.bed[cell] + (areMeans_ ? ground_.greatestDepth(cell, depths_[cell]) : depths_[cell]);
}

// The rise across the cell. A neighbour counts as far as the face between them is open. With only one, the
// surface may slope as the ground does.
double Surface::tiltAlong(bool alongX) const {
  const int place = alongX ? ground_.column(cell_) : ground_.row(cell_);
  const size_t stride = alongX ? 1 : ground_.cells.nx;
  const double level = levelOf(cell_), depth = meanOf(cell_);
  const auto riseTo = [&](bool exists, size_t other) -> std::optional<double> {
    if (!exists || !(depths_[other] > 0)) return std::nullopt;
    const double beyond = levelOf(other);
    const double area = ground_.faceArea(std::max(cell_, other), alongX, std::max(level, beyond));
    if (!(area > 0)) return std::nullopt;
    return std::min(2 * area / depth, 1.0) * (other > cell_ ? beyond - level : level - beyond);
  };
  const auto behind = riseTo(place > 0, cell_ - stride);
  const auto ahead = riseTo(place + 1 < (alongX ? ground_.cells.nx : ground_.cells.ny), cell_ + stride);
  const double x = ground_.entry(cell_, kTrendX), y = ground_.entry(cell_, kTrendY);
  const double trend = 2 * (alongX ? x : y) / (x * x + y * y + 1e-12);
  const double a = behind.value_or(ahead ? trend : 0), b = ahead.value_or(trend);
  if (!(a * b > 0)) return 0;
  const double most = (behind && ahead ? 2 : 1) * std::min(std::abs(a), std::abs(b));
  return std::clamp(0.5 * (a + b), -most, most);
}

double Surface::heightOf(Pixel pixel) const {
  const auto [x, y] = ground_.offsetOf(pixel, cell_);
  return ground_.pixelBed[ground_.placeOf(pixel)] - tilt_[0] * x - tilt_[1] * y;
}

// In pixels of 1 m. The tables are coarser than the pixels, so one cannot keep both the volume and the level.
// The first matters in a sheet on a slope, and the second elsewhere.
double Surface::volume() const {
  const double level = levelOf(cell_);
  if (std::abs(tilt_[0]) + std::abs(tilt_[1]) > 0.25 * (level - ground_.bed[cell_]))
    return meanOf(cell_) / ground_.pixelShare();
  double sum = 0;
  ground_.forEachPixel(
      cell_, [&](Pixel pixel) { sum += std::max(level - ground_.pixelBed[ground_.placeOf(pixel)], 0.0); });
  return sum;
}

// The volume is convex in the level, so Newton's method descends on it, and ends.
void Surface::take(size_t cell) {
  cell_ = cell;
  level_ = -INFINITY;
  tilt_ = {};
  volume_ = 0;
  if (!(depths_[cell] > 0)) return;
  tilt_ = {tiltAlong(true), tiltAlong(false)};
  heights_.clear();
  ground_.forEachPixel(cell, [&](Pixel pixel) { heights_.push_back(heightOf(pixel)); });
  volume_ = volume();
  for (size_t dried = 1; dried > 0 && !heights_.empty();) {
    double sum = volume_;
    for (const double height : heights_) sum += height;
    level_ = sum / static_cast<double>(heights_.size());
    dried = std::erase_if(heights_, [&](double height) { return height > level_; });
  }
}

void Surface::writeTo(const Fitted& fitted) const {
  if (!(volume_ > 0)) return;
  fitted.level.set(cell_, level_);
  fitted.slopeX.set(cell_, tilt_[0] / ground_.factor);
  fitted.slopeY.set(cell_, tilt_[1] / ground_.factor);
  fitted.depth.set(cell_, volume_ * ground_.pixelShare());
}

std::array<double, 4> Surface::readingAt(size_t place, const RealArray& qx, const RealArray& qy) {
  const Pixel pixel = ground_.pixelAt(place);
  take(ground_.ownerOf(pixel));
  const double depth = volume_ > 0 ? std::max(level_ - heightOf(pixel), 0.0) : 0;
  const double share = depth > 0 ? depth / (volume_ * ground_.pixelShare()) : 0;
  return {depth, qx[cell_] * share, qy[cell_] * share, ground_.pixelBed[place]};
}

void listAnchors(const Ground& ground, const RealArray& x, const RealArray& y) {
  for (size_t cell = 0; cell < x.size(); cell++) {
    x.set(cell, (ground.column(cell) + 0.5) * ground.factor);
    y.set(cell, (ground.row(cell) + 0.5) * ground.factor);
  }
}

void listOwners(const Ground& ground, Range rows, std::span<uint32_t> owners) {
  size_t place = ground.placeOf({0, rows.from});
  auto next = owners.begin();
  for (int j = rows.from; j < rows.to; j++) {
    for (int column = 0; column < ground.cells.nx; column++) {
      const auto [from, to] = ground.columnsIn(column);
      uint32_t owner = 0;
      for (int i = from; i < to; i++, place++) {
        if (i == from || ground.owners[place] != ground.owners[place - 1])
          owner = static_cast<uint32_t>(ground.ownerOf({i, j}));
        *next++ = std::isnan(ground.pixelBed[place]) ? store::kNoOwner : owner;
      }
    }
  }
}

void fitPlanes(const Ground& ground, const RealArray& depths, bool areMeans, std::span<const uint32_t> only,
               const Fitted& fitted, int threads) {
  const size_t count = only.empty() ? ground.bed.size() : only.size();
  spatial::inChunks(count, ground.cells.nx, only.empty() ? threads : 1, [&](size_t from, size_t to) {
    Surface surface(ground, depths, areMeans);
    for (size_t k = from; k < to; k++) {
      surface.take(only.empty() ? k : only[k]);
      surface.writeTo(fitted);
    }
  });
}

}  // namespace freshet::flood::subgrid
