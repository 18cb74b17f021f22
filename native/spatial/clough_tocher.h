#pragma once

#include <array>
#include <span>
#include <vector>

#include "spatial/delaunay.h"

// A smooth surface of cubic pieces through values at the corners of triangles.
namespace freshet::spatial {

// The gradient at each point that makes the curves along all edges bend least (Nielson 1983).
std::vector<Point> smoothestGradients(const Delaunay& mesh, std::span<const double> values);

struct Knot {
  Point position;
  double value;
  Point gradient;
};

// The element of Clough and Tocher (1965), whose slope across each edge varies linearly. `weights` are the
// barycentric coordinates of a point in the triangle.
double cloughTocher(const std::array<Knot, 3>& knots, const std::array<double, 3>& weights);

}  // namespace freshet::spatial
