#include "hydraulics/barrel_shape.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "hydraulics/constants.h"

namespace freshet {

BarrelShape::BarrelShape(std::vector<Layer> layers) : layers_(std::move(layers)), critical_{0} {
  for (size_t k = 1; k < layers_.size(); k++) {
    const Layer &layer = layers_[k], &below = layers_[k - 1];
    // The water has no surface at the crown, so the layer under it lends its mean width.
    const double width = layer.width > 0 ? layer.width : below.widthAt(0.5 * (below.depth + layer.depth));
    critical_.push_back(std::max(critical_.back(), layer.area * std::sqrt(kGravity * layer.area / width)));
  }
}

const Layer& BarrelShape::layerAt(double depth) const {
  return std::ranges::upper_bound(layers_.begin() + 1, layers_.end(), depth, {}, &Layer::depth)[-1];
}

double BarrelShape::criticalDepth(double discharge) const {
  if (discharge < critical_[1])
    return layers_[1].depth * std::cbrt(discharge * discharge / (critical_[1] * critical_[1]));
  const auto next = static_cast<size_t>(std::ranges::upper_bound(critical_, discharge) - critical_.begin());
  if (next == critical_.size()) return layers_.back().depth;
  return std::lerp(layers_[next - 1].depth, layers_[next].depth,
                   (discharge - critical_[next - 1]) / (critical_[next] - critical_[next - 1]));
}

}  // namespace freshet
