#include <algorithm>
#include <cmath>
#include <vector>

#include "spatial/bilinear.h"
#include "spatial/clough_tocher.h"
#include "spatial/kd_tree.h"
#include "spatial/visiting_order.h"
#include "test/support/harness.h"
#include "test/support/random.h"

using namespace freshet::spatial;

TEST("bilinear sampling stays inside rasters of any shape, wherever the points are") {
  const std::vector<double> odd{-1e300, -0.5, 0, 0.5, 0.999, 1,         1.5,
                                2,      2.5,  3, 3.5, 1e300, kInfinity, kMissing};
  std::vector<double> x;
  std::vector<double> y;
  for (size_t k = 0; k < 70000; k++) {
    x.push_back(odd[k % odd.size()]);
    y.push_back(odd[k / odd.size() % odd.size()]);
  }
  std::vector<double> out(x.size());
  for (int shape = 0; shape < 9; shape++) {
    const Grid grid{{1 + shape % 3, 0, 1}, {1 + shape / 3, 0, 1}};
    const std::vector<int16_t> data(grid.cells(), 8);
    bilinearAtPoints(CellsOf<int16_t>{grid, data.data()}, x, y, BesideMissing::Reweight, out, 2);
    for (size_t k = 0; k < x.size(); k++) {
      const bool inside = x[k] >= 0 && x[k] <= grid.x.count && y[k] >= 0 && y[k] <= grid.y.count;
      CHECK(inside ? std::abs(out[k] - 8) < 1e-14 : std::isnan(out[k]));
    }
  }
}

TEST("the Clough-Tocher element reproduces a quadratic") {
  const auto knotAt = [](double x, double y) {
    return Knot{{x, y}, 1 + x - 2 * x * x + 3 * x * y + y * y, {1 - 4 * x + 3 * y, 3 * x + 2 * y}};
  };
  const std::array<Knot, 3> knots{knotAt(0, 0), knotAt(2, 0), knotAt(3, 1)};
  freshet::test::Random random;
  for (int trial = 0; trial < 100; trial++) {
    const double v = random.between(0, 1);
    const double w = random.between(0, 1 - v);
    CHECK_NEAR(cloughTocher(knots, {1 - v - w, v, w}), knotAt(2 * v + 3 * w, w).value, 1e-13);
  }
}

TEST("a tree of any size finds the points that trying all of them finds") {
  freshet::test::Random random;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<Neighbour> all;
  std::vector<Neighbour> found;
  for (uint32_t size = 0; size < 140; size++) {
    KdTree<2>({x, y}).nearest({0, 0}, 7, kInfinity, found);
    CHECK(found.size() == std::min(size, 7U));
    for (size_t k = 0; k < found.size(); k++) CHECK(found[k].index == all[k].index);
    x.push_back(std::round(random.between(-6, 6)));
    y.push_back(std::round(random.between(-6, 6)));
    all.push_back({x.back() * x.back() + y.back() * y.back(), size});
    std::sort(all.begin(), all.end());
  }
}

TEST("the visiting order steps from each point of a lattice to a neighbour") {
  std::vector<double> x;
  std::vector<double> y;
  for (int k = 0; k < 256; k++) {
    x.push_back(k % 16);
    y.push_back(std::floor(k / 16.0));
  }
  const auto order = visitingOrder(x, y);
  for (size_t k = 1; k < order.size(); k++) {
    CHECK(std::abs(x[order[k]] - x[order[k - 1]]) + std::abs(y[order[k]] - y[order[k - 1]]) == 1);
  }
}
