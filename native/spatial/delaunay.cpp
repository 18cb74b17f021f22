#include "spatial/delaunay.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/error.h"
#include "spatial/predicates.h"
#include "spatial/visiting_order.h"

namespace freshet::spatial {
namespace {

constexpr size_t kMostPoints = 1'000'000'000;

// Rounds of growing size, each along a Hilbert curve (Amenta, Choi and Rote 2003): the walks are short, and
// rows of survey points cannot make the holes large.
std::vector<uint32_t> insertionOrder(std::span<const double> x, std::span<const double> y) {
  std::vector<uint32_t> order = visitingOrder(x, y);
  uint64_t state = 1;
  for (auto end = order.end(); end - order.begin() > 64;) {
    std::vector<uint32_t> later;
    auto kept = order.begin();
    for (auto point = order.begin(); point != end; ++point) {
      state = state * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
      if (state >> 61U == 0) {
        *kept++ = *point;
      } else {
        later.push_back(*point);
      }
    }
    std::copy(later.begin(), later.end(), kept);
    end = kept;
  }
  return order;
}

// The corner that is neither of two others.
size_t across(const Delaunay::Triangle& triangle, uint32_t a, uint32_t b) {
  size_t k = 0;
  while (triangle.corners[k] == a || triangle.corners[k] == b) k++;
  return k;
}

}  // namespace

Point Delaunay::flushed(const Point& point) {
  return {std::abs(point[0]) < 1e-30 ? 0 : point[0], std::abs(point[1]) < 1e-30 ? 0 : point[1]};
}

Delaunay::Delaunay(std::span<const double> x, std::span<const double> y) {
  if (x.size() > kMostPoints) throw Error("TOO_LARGE", "a triangulation takes at most 1000 million points");
  points_.reserve(x.size());
  for (size_t k = 0; k < x.size(); k++) {
    points_.push_back(flushed({x[k], y[k]}));
    if (!isInRange(points_[k])) throw invalidArgument("point " + std::to_string(k), "coordinates below 1e30");
  }
  cornerFor_.resize(x.size());
  std::iota(cornerFor_.begin(), cornerFor_.end(), 0);
  const std::vector<uint32_t> order = insertionOrder(x, y);
  if (!begin(order)) return;
  triangles_.reserve(2 * x.size());
  Hole hole{{}, {}, std::vector<uint32_t>(2 * x.size(), kGhost), std::vector<uint32_t>(x.size() + 1)};
  uint32_t last = 0;
  for (const uint32_t point : order) last = insert(point, last, hole);
}

bool Delaunay::begin(const std::vector<uint32_t>& order) {
  if (order.empty()) return false;
  const uint32_t a = order[0];
  const auto second =
      std::find_if(order.begin(), order.end(), [&](uint32_t k) { return points_[k] != points_[a]; });
  if (second == order.end()) return false;
  uint32_t b = *second;
  const auto turn = [&](uint32_t k) { return orientation(points_[a], points_[b], points_[k]); };
  const auto third = std::find_if(second, order.end(), [&](uint32_t k) { return turn(k) != 0; });
  if (third == order.end()) return false;
  uint32_t c = *third;
  if (turn(c) < 0) std::swap(b, c);
  triangles_ = {{{a, b, c}, {1, 2, 3}},
                {{c, b, kGhost}, {3, 2, 0}},
                {{a, c, kGhost}, {1, 3, 0}},
                {{b, a, kGhost}, {2, 1, 0}}};
  return true;
}

uint32_t Delaunay::locate(const Point& point, uint32_t start) const {
  uint32_t here = triangles_[start].isGhost() ? triangles_[start].neighbours[2] : start;
  uint32_t before = kGhost;
  // In a Delaunay triangulation such a walk never comes back on itself (Edelsbrunner 1990).
  while (!triangles_[here].isGhost()) {
    const auto& [corners, neighbours] = triangles_[here];
    size_t k = 0;
    while (k < 3 && (neighbours[k] == before ||
                     orientation(points_[corners[(k + 1) % 3]], points_[corners[(k + 2) % 3]], point) >= 0)) {
      k++;
    }
    if (k == 3) break;
    before = std::exchange(here, neighbours[k]);
  }
  return here;
}

bool Delaunay::circleHolds(const Triangle& triangle, const Point& point) const {
  const Point& a = points_[triangle.corners[0]];
  const Point& b = points_[triangle.corners[1]];
  if (!triangle.isGhost()) return inCircle(a, b, points_[triangle.corners[2]], point) > 0;
  // A ghost's circle is the open half plane beyond its edge, and the inside of that edge.
  const double side = orientation(a, b, point);
  return side > 0 || (side == 0 && std::min(a, b) < point && point < std::max(a, b));
}

uint32_t Delaunay::insert(uint32_t point, uint32_t start, Hole& hole) {
  const uint32_t first = locate(points_[point], start);
  for (const uint32_t corner : triangles_[first].corners) {
    if (corner == kGhost || points_[corner] != points_[point]) continue;
    cornerFor_[point] = corner;
    return first;
  }
  dig(point, first, hole);
  fill(point, hole);
  return first;
}

void Delaunay::dig(uint32_t point, uint32_t first, Hole& hole) const {
  hole.triangles.assign(1, first);
  hole.rim.clear();
  hole.takenBy[first] = point;
  for (size_t next = 0; next < hole.triangles.size(); next++) {
    const auto& [corners, neighbours] = triangles_[hole.triangles[next]];
    for (size_t k = 0; k < 3; k++) {
      const uint32_t other = neighbours[k];
      if (hole.takenBy[other] == point) continue;
      if (circleHolds(triangles_[other], points_[point])) {
        hole.takenBy[other] = point;
        hole.triangles.push_back(other);
      } else {
        hole.rim.push_back({corners[(k + 1) % 3], corners[(k + 2) % 3], other});
      }
    }
  }
}

// Joins the point to each edge of the rim, which takes two triangles more than the hole had.
void Delaunay::fill(uint32_t point, Hole& hole) {
  while (hole.triangles.size() < hole.rim.size()) {
    hole.triangles.push_back(triangles_.size());
    triangles_.emplace_back();
  }
  const auto startingAt = [&](uint32_t corner) -> uint32_t& {
    return hole.startingAt[std::min<size_t>(corner, points_.size())];
  };
  for (size_t k = 0; k < hole.rim.size(); k++) {
    const auto [from, to, outside] = hole.rim[k];
    const uint32_t created = hole.triangles[k];
    triangles_[created] = {{from, to, point}, {0, 0, outside}};
    triangles_[outside].neighbours[across(triangles_[outside], from, to)] = created;
    startingAt(from) = created;
  }
  for (const uint32_t created : hole.triangles) {
    const uint32_t following = startingAt(triangles_[created].corners[1]);
    triangles_[created].neighbours[0] = following;
    triangles_[following].neighbours[1] = created;
  }
  for (const uint32_t created : hole.triangles) {
    auto& [corners, neighbours] = triangles_[created];
    const int shift = corners[0] == kGhost ? 1 : corners[1] == kGhost ? 2 : 0;
    std::rotate(corners.begin(), corners.begin() + shift, corners.end());
    std::rotate(neighbours.begin(), neighbours.begin() + shift, neighbours.end());
  }
}

}  // namespace freshet::spatial
