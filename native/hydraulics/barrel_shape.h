#pragma once

#include <memory>
#include <vector>

#include "hydraulics/layer.h"
#include "hydraulics/structure.h"

namespace freshet {

// A culvert's barrel of any shape. Its last layer is the full barrel, from the crown on.
class BarrelShape {
 public:
  explicit BarrelShape(std::vector<Layer> layers);

  const Layer& layerAt(double depth) const;
  // At most its height.
  double criticalDepth(double discharge) const;

 private:
  std::vector<Layer> layers_;
  std::vector<double> critical_;  // the discharge at the foot of each layer
};

// What a culvert's `Structure` points to.
struct BarrelDetails {
  std::shared_ptr<const BarrelShape> shape;
  std::shared_ptr<const Inlet> inlet;
};

}  // namespace freshet
