#pragma once

#include <cstdint>
#include <vector>

#include "core/real_array.h"
#include "spatial/delaunay.h"
#include "spatial/kd_tree.h"

namespace freshet::spatial {

// The surface through some samples on their Delaunay triangles. Samples at one position count as their mean.
class TriangulatedSurface {
 public:
  enum class Degree : uint8_t { Linear, Cubic };

  // Throws if the samples lie on one line. Triangles with an edge longer than `maxEdge` are left out.
  TriangulatedSurface(const Samples& samples, Degree degree, double maxEdge = kInfinity);

  // NaN outside the triangles.
  void evaluate(const Places& places, RealArray out, int threads) const;

 private:
  using Weights = std::array<double, 3>;

  Weights areasIn(uint32_t triangle, const Point& point) const;
  bool isKept(uint32_t triangle) const;
  double valueIn(uint32_t triangle, const Weights& areas) const;
  double valueBesideHull(uint32_t ghost, const Point& point) const;
  double valueAt(const Point& point, uint32_t& last, std::vector<Neighbour>& found) const;

  Delaunay mesh_;
  KdTree<2> tree_;
  double maxEdge_;
  std::vector<double> values_;
  // Empty for flat triangles.
  std::vector<Point> gradients_;
  // By corner: one of its triangles, and one that is kept if there is any.
  std::vector<uint32_t> triangleAt_;
};

}  // namespace freshet::spatial
