#include "flood/cells/subgrid/drawing.h"

#include <numeric>

#include "spatial/chunks.h"
#include "store/planes.h"

namespace freshet::flood::subgrid {
namespace {

// The volume is convex in the level, so Newton's method descends on it, and ends. It spoils `heights`.
double levelHolding(double volume, std::span<double> heights) {
  double level = INFINITY;
  for (size_t before = 0; !heights.empty() && heights.size() != before;) {
    before = heights.size();
    level = std::reduce(heights.begin(), heights.end(), volume) / static_cast<double>(before);
    size_t wet = 0;
    for (const double height : heights) {
      heights[wet] = height;
      wet += height <= level ? 1 : 0;
    }
    heights = heights.first(wet);
  }
  return level;
}

}  // namespace

double Surface::meanOf(size_t cell) const {
  return areMeans_ || !(depths_[cell] > 0) ? depths_[cell] : ground_.meanDepth(cell, depths_[cell]);
}

double Surface::levelOf(size_t cell) const {
  return ground_.bed[cell] + (areMeans_ ? ground_.greatestDepth(cell, depths_[cell]) : depths_[cell]);
}

// From the place of the level of the cell in hand to that of another, in pixels.
Vector Surface::wayTo(size_t other) const {
  const Vector here = ground_.centreOf(cell_), there = ground_.centreOf(other);
  if (!ground_.polygons || ground_.polygons->topology.areAlike(cell_, other))
    return {there[0] - here[0], there[1] - here[1]};
  const Vector own = ground_.shiftOf(cell_, meanOf(cell_)), beyond = ground_.shiftOf(other, meanOf(other));
  return {there[0] + beyond[0] - here[0] - own[0], there[1] + beyond[1] - here[1] - own[1]};
}

// A neighbour counts as far as the face between them is open. Returns how many there are.
size_t Surface::listJoined(std::array<Joined, kMostSides>& joined) const {
  const double level = levelOf(cell_), depth = meanOf(cell_);
  const Vector size = ground_.sizeOf(cell_);
  size_t count = 0;
  for (int side = 0; side < ground_.sidesOf(cell_); side++) {
    const size_t other = ground_.beyond(cell_, side);
    if (other == kNoCell || !(depths_[other] > 0)) continue;
    const double beyond = levelOf(other), area = ground_.faceArea(cell_, side, std::max(level, beyond));
    if (!(area > 0)) continue;
    const Vector way = wayTo(other);
    joined[count++] = {{way[0] / size[0], way[1] / size[1]},
                       std::min(2 * area / depth, 1.0) * (beyond - level)};
  }
  return count;
}

// The rise across the cell. With neighbours on one side only, the surface may slope as the ground does.
Vector Surface::findTilt() const {
  std::array<Joined, kMostSides> all;
  const auto joined = std::span(all).first(listJoined(all));
  LeastSquares fit;
  Vector sum{}, tilt{};
  for (const auto [offset, rise] : joined) {
    fit.add(offset);
    for (const int axis : {0, 1}) sum[axis] += LeastSquares::weightOf(offset) * rise * offset[axis];
  }
  const Vector plane = fit.gradient(sum), trend = ground_.trendOf(cell_);
  for (const int axis : {0, 1}) {
    Vector rises{}, ways{};
    for (const auto [offset, rise] : joined) {
      if (std::abs(offset[axis]) < std::max(0.5 * std::abs(offset[1 - axis]), 0.2)) continue;
      rises[offset[axis] > 0 ? 1 : 0] += rise - plane[1 - axis] * offset[1 - axis];
      ways[offset[axis] > 0 ? 1 : 0] += offset[axis];
    }
    const bool isBehind = ways[0] != 0, isAhead = ways[1] != 0;
    const double a = isBehind ? rises[0] / ways[0] : trend[axis],
                 b = isAhead ? rises[1] / ways[1] : trend[axis];
    if (!(a * b > 0) || !(isBehind || isAhead)) continue;
    const double most = (isBehind && isAhead ? 2 : 1) * std::min(std::abs(a), std::abs(b));
    tilt[axis] = std::clamp(0.5 * (a + b), -most, most);
  }
  return tilt;
}

double Surface::heightOf(Pixel pixel, double bed) const {
  return bed - slope_[0] * (pixel.i + 0.5 - centre_[0]) - slope_[1] * (pixel.j + 0.5 - centre_[1]);
}

// The tables are coarser than the pixels, so one cannot keep both the volume and the level. The first matters
// in a sheet on a slope, and the second elsewhere. Volumes are in pixels of 1 m.
void Surface::take(size_t cell) {
  cell_ = cell;
  volume_ = 0;
  if (!(depths_[cell] > 0)) return;
  const Vector tilt = findTilt(), size = ground_.sizeOf(cell);
  const double level = levelOf(cell);
  slope_ = {tilt[0] / size[0], tilt[1] / size[1]};
  centre_ = ground_.centreOf(cell);
  heights_.clear();
  double underLevel = 0;
  ground_.forEachPixel(cell, [&](Pixel pixel) {
    const double bed = ground_.pixelBed[ground_.placeOf(pixel)];
    heights_.push_back(heightOf(pixel, bed));
    underLevel += std::max(level - bed, 0.0);
  });
  const bool isSheet = std::abs(tilt[0]) + std::abs(tilt[1]) > 0.25 * (level - ground_.bed[cell]);
  volume_ = isSheet ? meanOf(cell) / ground_.pixelShare(cell) : underLevel;
  level_ = levelHolding(volume_, heights_);
}

void Surface::writeTo(const Fitted& fitted) const {
  if (!(volume_ > 0)) return;
  fitted.level.set(cell_, level_);
  fitted.slopeX.set(cell_, slope_[0]);
  fitted.slopeY.set(cell_, slope_[1]);
  fitted.depth.set(cell_, volume_ * ground_.pixelShare(cell_));
}

std::array<double, 4> Surface::readingAt(size_t place, const RealArray& qx, const RealArray& qy) {
  const Pixel pixel = ground_.pixelAt(place);
  take(ground_.ownerOf(pixel));
  const double depth = volume_ > 0 ? std::max(level_ - heightOf(pixel, ground_.pixelBed[place]), 0.0) : 0;
  const double share = depth > 0 ? depth / (volume_ * ground_.pixelShare(cell_)) : 0;
  return {depth, qx[cell_] * share, qy[cell_] * share, ground_.pixelBed[place]};
}

void listAnchors(const Ground& ground, const RealArray& x, const RealArray& y) {
  for (size_t cell = 0; cell < x.size(); cell++) {
    x.set(cell, ground.centreOf(cell)[0]);
    y.set(cell, ground.centreOf(cell)[1]);
  }
}

void listOwners(const Ground& ground, Range rows, std::span<uint32_t> owners) {
  size_t place = ground.placeOf({0, rows.from});
  auto next = owners.begin();
  for (int j = rows.from; j < rows.to; j++) {
    uint32_t owner = 0;
    for (int i = 0, nextSquare = 0; i < ground.pixels.nx; i++, place++) {
      if (ground.polygons || i == nextSquare || ground.codes[place] != ground.codes[place - 1])
        owner = static_cast<uint32_t>(ground.ownerOf({i, j}));
      if (i == nextSquare) nextSquare += ground.factor;
      *next++ = std::isnan(ground.pixelBed[place]) ? store::kNoOwner : owner;
    }
  }
}

void fitPlanes(const Ground& ground, const RealArray& depths, bool areMeans, std::span<const uint32_t> only,
               const Fitted& fitted, int threads) {
  const size_t count = only.empty() ? ground.bed.size() : only.size();
  spatial::inChunks(count, kCellsAtOnce, only.empty() ? threads : 1, [&](size_t from, size_t to) {
    Surface surface(ground, depths, areMeans);
    for (size_t k = from; k < to; k++) {
      surface.take(only.empty() ? k : only[k]);
      surface.writeTo(fitted);
    }
  });
}

}  // namespace freshet::flood::subgrid
