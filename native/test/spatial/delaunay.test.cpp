#include "spatial/delaunay.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "core/error.h"
#include "spatial/predicates.h"
#include "test/support/harness.h"
#include "test/support/random.h"

using namespace freshet::spatial;

namespace {

int signOf(double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); }

template <class PointOf>
Delaunay triangulate(int count, const PointOf& pointOf) {
  std::vector<double> x;
  std::vector<double> y;
  for (int k = 0; k < count; k++) {
    const Point point = pointOf(k);
    x.push_back(point[0]);
    y.push_back(point[1]);
  }
  return {x, y};
}

void checkIsDelaunay(const Delaunay& mesh) {
  const auto& at = mesh.points();
  // Euler's formula, on the sphere that the ghost closes.
  CHECK(mesh.triangles().size() == 2 * std::set<Point>(at.begin(), at.end()).size() - 2);
  for (uint32_t t = 0; t < mesh.triangles().size(); t++) {
    const auto& [a, b, c] = mesh.triangles()[t].corners;
    for (const uint32_t other : mesh.triangles()[t].neighbours) {
      const auto& back = mesh.triangles()[other].neighbours;
      CHECK(std::count(back.begin(), back.end(), t) == 1);
    }
    const bool isGhost = c == Delaunay::kGhost;
    CHECK(isGhost || orientation(at[a], at[b], at[c]) > 0);
    for (const Point& point : at) {
      CHECK((isGhost ? orientation(at[a], at[b], point) : inCircle(at[a], at[b], at[c], point)) <= 0);
    }
  }
  for (uint32_t k = 0; k < at.size(); k++) {
    const auto& corners = mesh.triangles()[mesh.locate(at[k], 0)].corners;
    CHECK(std::count(corners.begin(), corners.end(), mesh.cornerFor(k)) == 1);
  }
}

}  // namespace

TEST("orientation is right for points within rounding of a line") {
  for (int i = 0; i < 32; i++) {
    for (int j = 0; j < 32; j++) {
      const Point point{0.5 + std::ldexp(i, -53), 0.5 + std::ldexp(j, -53)};
      CHECK(signOf(orientation({12, 12}, {24, 24}, point)) == signOf(j - i));
      CHECK(signOf(orientation(point, {12, 12}, {24, 24})) == signOf(j - i));
    }
  }
}

TEST("the corners of a rectangle are on one circle, and one bit further they are not") {
  freshet::test::Random random;
  for (int trial = 0; trial < 200; trial++) {
    const double west = random.between(0, 1) / 3;
    const double east = random.between(1e3, 1e6) / 7;
    const double south = random.between(0, 1) / 3;
    const double north = random.between(1e3, 1e6) / 7;
    const auto side = [&](double x) {
      return signOf(inCircle({west, south}, {east, south}, {east, north}, {x, north}));
    };
    CHECK(side(west) == 0);
    CHECK(side(std::nextafter(west, 1)) == 1);
    CHECK(side(std::nextafter(west, -1)) == -1);
  }
}

TEST("random points") {
  freshet::test::Random random;
  checkIsDelaunay(triangulate(300, [&](int) { return Point{random.between(0, 1), random.between(0, 1)}; }));
}

TEST("a lattice with repeats, at UTM coordinates") {
  checkIsDelaunay(triangulate(300, [](int k) {
    return Point{441871.3 + 0.1 * (k % 13), 6329700.7 + 0.1 * (k % 11)};
  }));
}

TEST("a circle") {
  checkIsDelaunay(triangulate(100, [](int k) { return Point{std::cos(k), std::sin(k)}; }));
}

TEST("survey lines that are straight but for rounding") {
  checkIsDelaunay(triangulate(200, [](int k) { return Point{0.1 * k, 0.3 * k + 7 * (k % 2)}; }));
}

TEST("a line and one point beside it") {
  checkIsDelaunay(triangulate(200, [](int k) { return Point{1.0 * k, k == 77 ? 1.0 : 0.0}; }));
}

TEST("points on one line make no triangle") {
  for (const int count : {0, 1, 2, 100}) {
    CHECK(triangulate(count, [](int k) { return Point{1.0 * k, 2.0 * k}; }).triangles().empty());
  }
}

TEST("coordinates at which the predicates would fail are refused") {
  for (const double bad : {kMissing, kInfinity, 1e200}) {
    CHECK(freshet::test::throws<freshet::Error>([&] {
      triangulate(3, [&](int k) { return Point{bad, 1.0 * k}; });
    }));
  }
}
