#include "spatial/clough_tocher.h"

#include <algorithm>
#include <cmath>

namespace freshet::spatial {
namespace {

Point between(const Point& from, const Point& to) { return {to[0] - from[0], to[1] - from[1]}; }
double dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1]; }

struct Edge {
  uint32_t from;
  uint32_t to;
  Point along;
  double rise;
  // 1 / length³
  double stiffness;
};

std::vector<Edge> edgesOf(const Delaunay& mesh, std::span<const double> values) {
  std::vector<Edge> edges;
  // With the ghosts, each edge occurs once in each direction.
  for (const auto& triangle : mesh.triangles()) {
    for (size_t k = 0; k < 3; k++) {
      const uint32_t from = triangle.corners[k];
      const uint32_t to = triangle.corners[(k + 1) % 3];
      if (from > to || to == Delaunay::kGhost) continue;
      const Point along = between(mesh.points()[from], mesh.points()[to]);
      edges.push_back({from, to, along, values[to] - values[from], std::pow(dot(along, along), -1.5)});
    }
  }
  return edges;
}

struct Symmetric {
  double xx = 0;
  double xy = 0;
  double yy = 0;

  Point solve(const Point& right) const {
    const double trace = xx + yy;
    const double determinant = xx * yy - xy * xy;
    if (trace == 0) return {0, 0};
    // Edges that all lie along one line say nothing of the slope across it.
    if (determinant < 1e-12 * trace * trace) return {right[0] / trace, right[1] / trace};
    return {(yy * right[0] - xy * right[1]) / determinant, (xx * right[1] - xy * right[0]) / determinant};
  }
};

}  // namespace

// With end slopes a and b along an edge, its cubic bends by (a² + ab + b² - 3 rise (a + b)) / length³, up to
// constants. Jacobi's iteration for the least sum halves the error at every sweep, whatever the mesh.
std::vector<Point> smoothestGradients(const Delaunay& mesh, std::span<const double> values) {
  constexpr int kSweeps = 44;
  const std::vector<Edge> edges = edgesOf(mesh, values);
  std::vector<Symmetric> matrices(values.size());
  for (const auto& [from, to, along, rise, stiffness] : edges) {
    for (const uint32_t end : {from, to}) {
      matrices[end].xx += 2 * stiffness * along[0] * along[0];
      matrices[end].xy += 2 * stiffness * along[0] * along[1];
      matrices[end].yy += 2 * stiffness * along[1] * along[1];
    }
  }
  std::vector<Point> gradients(values.size());
  std::vector<Point> pulls(values.size());
  for (int sweep = 0; sweep < kSweeps; sweep++) {
    std::fill(pulls.begin(), pulls.end(), Point{});
    for (const Edge& edge : edges) {
      const auto pull = [&](uint32_t end, uint32_t other) {
        const double force = edge.stiffness * (3 * edge.rise - dot(gradients[other], edge.along));
        pulls[end][0] += force * edge.along[0];
        pulls[end][1] += force * edge.along[1];
      };
      pull(edge.from, edge.to);
      pull(edge.to, edge.from);
    }
    for (size_t k = 0; k < values.size(); k++) gradients[k] = matrices[k].solve(pulls[k]);
  }
  return gradients;
}

// The triangle is split at its centroid into three cubic Bézier patches. Their control values are found from
// the corners inwards.
double cloughTocher(const std::array<Knot, 3>& knots, const std::array<double, 3>& weights) {
  std::array<double, 3> ahead{};   // beside corner i, towards the next
  std::array<double, 3> behind{};  // beside corner i, towards the one before
  std::array<double, 3> inward{};  // beside corner i, towards the centroid
  for (size_t i = 0; i < 3; i++) {
    const auto& [position, value, gradient] = knots[i];
    ahead[i] = value + dot(gradient, between(position, knots[(i + 1) % 3].position)) / 3;
    behind[i] = value + dot(gradient, between(position, knots[(i + 2) % 3].position)) / 3;
    inward[i] = (value + ahead[i] + behind[i]) / 3;
  }
  std::array<double, 3> middle{};  // of the patch on the edge from corner i
  for (size_t i = 0; i < 3; i++) {
    const size_t j = (i + 1) % 3;
    const Point edge = between(knots[i].position, knots[j].position);
    // The foot of the centroid on the edge.
    const double t =
        (1 + dot(between(knots[i].position, knots[(i + 2) % 3].position), edge) / dot(edge, edge)) / 3;
    const double atStart = inward[i] - std::lerp(knots[i].value, ahead[i], t);
    const double atEnd = inward[j] - std::lerp(behind[j], knots[j].value, t);
    middle[i] = std::lerp(ahead[i], behind[j], t) + (atStart + atEnd) / 2;
  }
  std::array<double, 3> inner{};  // beside the centroid, towards corner i
  for (size_t i = 0; i < 3; i++) inner[i] = (inward[i] + middle[i] + middle[(i + 2) % 3]) / 3;
  const double centre = (inner[0] + inner[1] + inner[2]) / 3;

  const size_t far = std::min_element(weights.begin(), weights.end()) - weights.begin();
  const size_t i = (far + 1) % 3;
  const size_t j = (far + 2) % 3;
  const double u = weights[i] - weights[far];
  const double v = weights[j] - weights[far];
  const double w = 3 * weights[far];
  return u * u * (u * knots[i].value + 3 * (v * ahead[i] + w * inward[i])) +
         v * v * (v * knots[j].value + 3 * (u * behind[j] + w * inward[j])) +
         w * w * (w * centre + 3 * (u * inner[i] + v * inner[j])) + 6 * u * v * w * middle[i];
}

}  // namespace freshet::spatial
