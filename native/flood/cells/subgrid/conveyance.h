#pragma once

// With one slope of friction in a cell, its conveyance is the mean of depth^(5/3) / n over its pixels.

#include <vector>

#include "flood/cells/subgrid/ground.h"
#include "hydraulics/depth_roughness.h"
#include "hydraulics/resistance.h"

namespace freshet::flood::subgrid {

// By pixel.
struct Roughness {
  FrictionLaw law = FrictionLaw::Manning;
  Parameter values;
  DepthRoughness byDepth{};  // in their place, if it has any

  bool dependsOnDepth() const { return law != FrictionLaw::Manning || byDepth.deep; }
  double at(size_t place, double depth) const {
    return byDepth.deep ? byDepth.at(place, depth) : values[place];
  }
};

// Writes the drag, the trend and the roughness of one cell after the other, once it has its bed.
class Conveyor {
 public:
  Conveyor(const Ground& ground, const Roughness& roughness) : ground_(ground), roughness_(roughness) {}

  void tabulate(size_t cell);

 private:
  struct Spot {
    double height;
    double smoothness;  // 1 / n, where that is the same at every depth
    Pixel pixel;
  };

  Vector survey(size_t cell);
  std::array<double, kSteps> dragByDepth(double scale);
  double dragAt(double depth) const;
  double smoothnessOf(double roughness, double depth) const;

  const Ground& ground_;
  const Roughness& roughness_;
  std::vector<Spot> spots_;
  std::array<std::vector<double>, 2> rises_;
  double share_ = 0, meanRoughness_ = 0;
};

}  // namespace freshet::flood::subgrid
