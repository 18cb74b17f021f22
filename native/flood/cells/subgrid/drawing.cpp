#include "flood/cells/subgrid/drawing.h"

#include "spatial/chunks.h"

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

void Surface::writeTo(const store::Planes& planes) const {
  planes.level[cell_] = level_;
  planes.slopeX[cell_] = tilt_[0] / ground_.factor;
  planes.slopeY[cell_] = tilt_[1] / ground_.factor;
  planes.depth[cell_] = volume_ * ground_.pixelShare();
}

void listOwners(const Ground& ground, std::span<uint32_t> owners, const store::Anchors& anchors,
                int threads) {
  std::ranges::fill(owners, store::kNoOwner);
  spatial::inChunks(ground.bed.size(), ground.cells.nx, threads, [&](size_t from, size_t to) {
    for (size_t cell = from; cell < to; cell++) {
      anchors.x[cell] = static_cast<float>((ground.column(cell) + 0.5) * ground.factor);
      anchors.y[cell] = static_cast<float>((ground.row(cell) + 0.5) * ground.factor);
      ground.forEachPixel(cell,
                          [&](Pixel pixel) { owners[ground.placeOf(pixel)] = static_cast<uint32_t>(cell); });
    }
  });
}

void fitPlanes(const Ground& ground, const RealArray& depths, bool areMeans, std::span<const uint32_t> only,
               const store::Planes& planes, int threads) {
  const size_t count = only.empty() ? ground.bed.size() : only.size();
  spatial::inChunks(count, ground.cells.nx, only.empty() ? threads : 1, [&](size_t from, size_t to) {
    Surface surface(ground, depths, areMeans);
    for (size_t k = from; k < to; k++) {
      surface.take(only.empty() ? k : only[k]);
      surface.writeTo(planes);
    }
  });
}

}  // namespace freshet::flood::subgrid
