#pragma once

#include <cstddef>
#include <span>

#include "core/real_array.h"
#include "spatial/kd_tree.h"
#include "spatial/places.h"
#include "spatial/summary.h"

// Values at places from the samples around them. `values` are those of the tree's points.
namespace freshet::spatial {

struct Neighbourhood {
  double radius = kInfinity;
  // A place with fewer samples gets NaN.
  size_t minCount = 1;
};

// Shepard (1968), on the `count` nearest samples. With a count of 1 it is the value of the nearest.
// A place that samples lie on gets their mean.
void inverseDistance(const KdTree<2>& tree, std::span<const double> values, const Places& places,
                     Neighbourhood around, size_t count, double power, RealArray out, int threads);

void summariseAround(const KdTree<2>& tree, std::span<const double> values, const Places& places,
                     Neighbourhood around, Statistic statistic, RealArray out, int threads);

// Each sample counts for the one cell that holds it.
void summariseInCells(const Samples& samples, const Grid& grid, size_t minCount, Statistic statistic,
                      RealArray out);

}  // namespace freshet::spatial
