#include <algorithm>

#include "mesh/measures.h"
#include "mesh/operations.h"
#include "mesh/orthogonal/descent.h"
#include "mesh/orthogonal/land.h"
#include "mesh/region.h"

namespace freshet::mesh {
namespace {

using namespace orthogonal;

// From this factor on, the caller is taken to ask above all for orthogonality.
constexpr double kMostlyOrthogonality = 0.9;

// A plane in metres, with its origin in the mesh, in which angles are true: for the sphere, Mercator's.
class Plane {
 public:
  explicit Plane(const Mesh& mesh) : geometry_(mesh.geometry), origin_(mesh.point(mesh.faceNodes[0])) {
    if (!geometry_.isSpherical()) return;
    const auto [west, east] = std::minmax_element(mesh.x.begin(), mesh.x.end());
    const auto [south, north] = std::minmax_element(mesh.y.begin(), mesh.y.end());
    origin_[1] = (*south + *north) / 2;
    const auto isWhole = [&] {
      for (Index edge = 0; edge < mesh.edgeCount(); edge++) {
        const auto eastOf = [&](size_t end) {
          return geometry_.beside(origin_, mesh.point(mesh.edge(edge)[end]))[0];
        };
        if (std::abs(eastOf(1) - eastOf(0)) > 180) return false;
      }
      return true;
    };
    if (!isWhole()) origin_[0] = (*west + *east) / 2;
    if (!isWhole() || std::max(-*south, *north) > kFurthestLatitude) {
      throw Error("UNSUPPORTED",
                  "a mesh that goes round the earth or reaches a pole cannot be orthogonalised");
    }
    radius_ = kEarthRadius * std::cos(origin_[1] * kDegree);
  }

  Point toPlane(const Point& point) const {
    if (!geometry_.isSpherical()) return point - origin_;
    const double east = geometry_.beside(origin_, point)[0] - origin_[0];
    return radius_ * Point{east * kDegree, northing(point[1]) - northing(origin_[1])};
  }

  // Where a point is after its image has moved. A coordinate that has not changed keeps every digit.
  Point moved(const Point& point, const Point& by) const {
    if (!geometry_.isSpherical()) return point + by;
    const double north = std::atan(std::sinh(northing(point[1]) + by[1] / radius_)) / kDegree;
    return {point[0] + by[0] / radius_ / kDegree, by[1] == 0 ? point[1] : north};
  }

 private:
  static constexpr double kFurthestLatitude = 89.9;
  static double northing(double latitude) {
    return std::asinh(std::tan(std::clamp(latitude, -kFurthestLatitude, kFurthestLatitude) * kDegree));
  }

  Geometry geometry_;
  Point origin_;
  double radius_ = 1;
};

double meanOrthogonality(const Mesh& mesh, const Topology& topology) {
  double sum = 0;
  for (const double cosine : orthogonality(mesh, topology)) sum += std::isnan(cosine) ? 0 : cosine;
  return sum / mesh.edgeCount();
}

void snap(Call& call, const Plane& plane, Layout& layout, Snap what) {
  std::vector<std::vector<Point>> land = call.paths("land", 2);
  for (std::vector<Point>& line : land) {
    for (Point& point : line) point = plane.toPlane(point);
  }
  const auto reach = call.has("snapDistance") ? std::optional(call.positive("snapDistance")) : std::nullopt;
  const auto [count, stuck] = snapToLand(layout, land, what, reach, [&] { call.progress(0); });
  if (count == 0) {
    throw Error("INVALID_ARGUMENT",
                "land: no stretch of the mesh's boundary runs beside it; check its coordinates, or raise "
                "snapDistance");
  }
  call.give("stuck", stuck);
}

// Far from orthogonal, circumcentres lead astray and would crumple a mesh, so first its corners are squared,
// in cheaper steps. Then comes the smoothing that was asked for, and last less of it, to take out the rest of
// the skew.
void optimise(Call& call, Layout& layout, double factor) {
  const int iterations = call.integer("iterations", 1, 1'000'000);
  const double equalAreas = std::clamp(call.finite("equalAreas"), 0.0, 1.0);
  const auto weights = [&](double smoothing, double worst, double margin, double lengths) {
    smoothing = std::max(smoothing, 1e-4);
    return Weights{factor, worst, margin, smoothing * (1 - 0.99 * equalAreas), smoothing * equalAreas,
                   lengths};
  };
  const auto run = [&](int stage, const Weights& stageWeights, int steps) {
    return descend(layout, stageWeights, steps, [&](double share) { call.progress((stage + share) / 3); });
  };
  const Weights squaring{.orthogonality = 0,
                         .worst = 0,
                         .margin = 1,
                         .angles = 1,
                         .areas = 0,
                         .lengths = 0.15,
                         .goal = 0.4,
                         .stall = 5e-3};
  if (factor >= 0.5 && !run(0, squaring, 5 * iterations)) return;
  const double smoothing = 1 - factor;
  run(1, weights(smoothing, 0, 0.85, 2e-3), (iterations + 1) / 2);
  Weights polish = weights(smoothing * std::sqrt(std::min(1.0, smoothing / factor)), 100, 0.95, 5e-4);
  polish.nearness = 0.1 * factor;
  polish.goal = factor >= kMostlyOrthogonality ? 1e-8 : 0;
  run(2, polish, iterations / 2);
}

}  // namespace

void operations::orthogonalize(Call& call) {
  Mesh mesh = call.mesh();
  if (mesh.faceCount() == 0) return;
  requireProperFaces(mesh, "the mesh has ");
  const Topology topology(mesh);
  const Plane plane(mesh);
  const size_t boundary =
      call.choice("boundary", {"fixed", "slide", "outline-to-land", "boundaries-to-land", "mesh-to-land"});
  const double factor = std::clamp(call.finite("factor"), 0.0, 1.0);

  Flags movable = Region(call, "polygon", mesh.geometry).nodesInside(mesh);
  for (const Index node : call.has("fixedNodes") ? call.integers("fixedNodes") : std::vector<Index>{}) {
    if (node < 0 || node >= mesh.nodeCount())
      throw invalidArgument("fixedNodes", "nodes from 0 to " + std::to_string(mesh.nodeCount() - 1));
    movable[node] = false;
  }
  std::vector<Point> starts(mesh.nodeCount());
  for (Index node = 0; node < mesh.nodeCount(); node++) starts[node] = plane.toPlane(mesh.point(node));
  Layout layout(mesh, topology, starts, std::move(movable), boundary > 0);
  const double before = meanOrthogonality(mesh, topology);
  const bool mayCross = boundary > 1 && !crossingOfBoundary(layout);
  if (boundary > 1) snap(call, plane, layout, static_cast<Snap>(boundary - 2));
  optimise(call, layout, factor);
  if (const auto place = mayCross ? crossingOfBoundary(layout) : std::nullopt) {
    throw Error("INVALID_ARGUMENT", "land: the mesh would lie over itself near " +
                                        describe(plane.moved(mesh.point(0), *place - starts[0])) +
                                        "; lower snapDistance, or leave that place out with polygon");
  }

  for (Index node = 0; node < mesh.nodeCount(); node++) {
    mesh.place(node, plane.moved(mesh.point(node), layout.points[node] - starts[node]));
  }
  requireProperFaces(mesh, "orthogonalising would give ");
  // Such a caller does not want to pay for smoothness with it.
  const bool onlyOrthogonality =
      boundary <= 1 && factor >= kMostlyOrthogonality && call.finite("equalAreas") == 0;
  if (onlyOrthogonality && meanOrthogonality(mesh, topology) > before + 1e-12) return;
  call.give("x", std::move(mesh.x));
  call.give("y", std::move(mesh.y));
}

}  // namespace freshet::mesh
