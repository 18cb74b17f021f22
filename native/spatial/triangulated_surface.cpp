#include "spatial/triangulated_surface.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "spatial/chunks.h"
#include "spatial/clough_tocher.h"
#include "spatial/predicates.h"

namespace freshet::spatial {

TriangulatedSurface::TriangulatedSurface(const Samples& samples, Degree degree, double maxEdge)
    : mesh_(samples.x, samples.y),
      tree_({samples.x, samples.y}),
      maxEdge_(maxEdge),
      values_(samples.values.size()),
      triangleAt_(samples.values.size()) {
  if (mesh_.triangles().empty()) {
    throw invalidArgument("points", "three or more that are not on one line, to make triangles of");
  }
  std::vector<uint32_t> counts(values_.size());
  for (uint32_t k = 0; k < values_.size(); k++) {
    const uint32_t corner = mesh_.cornerFor(k);
    values_[corner] += (samples.values[k] - values_[corner]) / ++counts[corner];
  }
  for (const bool onlyKept : {false, true}) {
    for (uint32_t k = 0; k < mesh_.triangles().size(); k++) {
      if (mesh_.triangles()[k].isGhost() || (onlyKept && !isKept(k))) continue;
      for (const uint32_t corner : mesh_.triangles()[k].corners) triangleAt_[corner] = k;
    }
  }
  if (degree == Degree::Cubic) gradients_ = smoothestGradients(mesh_, values_);
}

TriangulatedSurface::Weights TriangulatedSurface::areasIn(uint32_t triangle, const Point& point) const {
  const auto& [a, b, c] = mesh_.triangles()[triangle].corners;
  const auto& at = mesh_.points();
  return {orientation(at[b], at[c], point), orientation(at[c], at[a], point),
          orientation(at[a], at[b], point)};
}

bool TriangulatedSurface::isKept(uint32_t triangle) const {
  const auto& corners = mesh_.triangles()[triangle].corners;
  if (corners[2] == Delaunay::kGhost) return false;
  for (size_t k = 0; k < 3 && maxEdge_ < kInfinity; k++) {
    const Point& a = mesh_.points()[corners[k]];
    const Point& b = mesh_.points()[corners[(k + 1) % 3]];
    if (std::hypot(b[0] - a[0], b[1] - a[1]) > maxEdge_) return false;
  }
  return true;
}

double TriangulatedSurface::valueIn(uint32_t triangle, const Weights& areas) const {
  if (!isKept(triangle)) return kMissing;
  const auto& [a, b, c] = mesh_.triangles()[triangle].corners;
  const double whole = areas[0] + areas[1] + areas[2];
  const Weights weights{areas[0] / whole, areas[1] / whole, areas[2] / whole};
  if (gradients_.empty()) return weights[0] * values_[a] + weights[1] * values_[b] + weights[2] * values_[c];
  const auto knot = [&](uint32_t k) { return Knot{mesh_.points()[k], values_[k], gradients_[k]}; };
  return cloughTocher({knot(a), knot(b), knot(c)}, weights);
}

// A point that only rounding has put outside the hull takes the value on the hull.
double TriangulatedSurface::valueBesideHull(uint32_t ghost, const Point& point) const {
  const double reach = 1e-14 * (std::abs(point[0]) + std::abs(point[1]));
  for (size_t steps = 0; steps < mesh_.triangles().size(); steps++) {
    const auto& [ends, neighbours] = mesh_.triangles()[ghost];
    const Point& a = mesh_.points()[ends[0]];
    const Point& b = mesh_.points()[ends[1]];
    const double length = std::hypot(b[0] - a[0], b[1] - a[1]);
    const double slack = reach + 1e-14 * length;
    if (std::abs(orientation(a, b, point)) > slack * length) break;
    const double along = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / length;
    if (along < -slack || along > length + slack) {
      ghost = neighbours[along < 0 ? 1 : 0];
      continue;
    }
    const double t = std::clamp(along / length, 0.0, 1.0);
    Weights weights{};
    for (size_t k = 0; k < 3; k++) {
      const uint32_t corner = mesh_.triangles()[neighbours[2]].corners[k];
      weights[k] = corner == ends[0] ? 1 - t : corner == ends[1] ? t : 0;
    }
    return valueIn(neighbours[2], weights);
  }
  return kMissing;
}

// `last` is only a short cut: a point on an edge is always searched from its nearest sample, so that the
// result does not depend on the points before it.
double TriangulatedSurface::valueAt(const Point& point, uint32_t& last, std::vector<Neighbour>& found) const {
  if (!Delaunay::isInRange(point)) return kMissing;
  Weights areas = areasIn(last, point);
  if (std::min({areas[0], areas[1], areas[2]}) > 0) return valueIn(last, areas);
  tree_.nearest(point, 1, kInfinity, found);
  const uint32_t triangle = mesh_.locate(point, triangleAt_[mesh_.cornerFor(found[0].index)]);
  if (mesh_.triangles()[triangle].isGhost()) return valueBesideHull(triangle, point);
  last = triangle;
  areas = areasIn(triangle, point);
  for (size_t k = 0; k < 3 && !isKept(triangle); k++) {
    const uint32_t other = mesh_.triangles()[triangle].neighbours[k];
    if (areas[k] == 0 && isKept(other)) return valueIn(other, areasIn(other, point));
  }
  return valueIn(triangle, areas);
}

void TriangulatedSurface::evaluate(const Places& places, RealArray out, int threads) const {
  inChunks(places.size(), 2048, threads, [&](size_t from, size_t to) {
    uint32_t last = triangleAt_[mesh_.cornerFor(0)];
    std::vector<Neighbour> found;
    for (size_t k = from; k < to; k++) out.set(k, valueAt(Delaunay::flushed(places[k]), last, found));
  });
}

}  // namespace freshet::spatial
