#include "spatial/averaging.h"

#include <cmath>
#include <vector>

#include "spatial/chunks.h"

namespace freshet::spatial {
namespace {

template <class ValueAt>
void fillPlaces(const Places& places, RealArray out, int threads, const ValueAt& valueAt) {
  inChunks(places.size(), 2048, threads, [&](size_t from, size_t to) {
    std::vector<Neighbour> found;
    for (size_t k = from; k < to; k++) out.set(k, valueAt(places[k], found));
  });
}

}  // namespace

void inverseDistance(const KdTree<2>& tree, std::span<const double> values, const Places& places,
                     Neighbourhood around, size_t count, double power, RealArray out, int threads) {
  fillPlaces(places, out, threads, [&](Point place, std::vector<Neighbour>& found) {
    tree.nearest(place, count, around.radius, found);
    if (found.empty() || found.size() < around.minCount) return kMissing;
    // Weights relative to that of the nearest sample cannot overflow, whatever the power.
    const double least = found.front().distanceSquared;
    Summary mean;
    for (const auto& [squared, index] : found) {
      const double ratio = squared == least ? 1 : least / squared;
      mean.add(Statistic::Mean, values[index], power == 2 || ratio == 1 ? ratio : std::pow(ratio, power / 2));
    }
    return mean.result(Statistic::Mean);
  });
}

void summariseAround(const KdTree<2>& tree, std::span<const double> values, const Places& places,
                     Neighbourhood around, Statistic statistic, RealArray out, int threads) {
  fillPlaces(places, out, threads, [&](Point place, std::vector<Neighbour>& found) {
    tree.within(place, around.radius, found);
    if (found.size() < around.minCount) return kMissing;
    Summary summary;
    for (const Neighbour& neighbour : found) summary.add(statistic, values[neighbour.index]);
    return summary.result(statistic);
  });
}

void summariseInCells(const Samples& samples, const Grid& grid, size_t minCount, Statistic statistic,
                      RealArray out) {
  std::vector<Summary> summaries(grid.cells());
  for (size_t k = 0; k < samples.values.size(); k++) {
    const int32_t i = grid.x.cellAt(samples.x[k]);
    const int32_t j = grid.y.cellAt(samples.y[k]);
    if (i < 0 || j < 0) continue;
    summaries[i + static_cast<size_t>(j) * grid.x.count].add(statistic, samples.values[k]);
  }
  for (size_t cell = 0; cell < summaries.size(); cell++) {
    const bool enough = summaries[cell].weight() >= static_cast<double>(minCount);
    out.set(cell, enough ? summaries[cell].result(statistic) : kMissing);
  }
}

}  // namespace freshet::spatial
