#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "hydraulics/constants.h"

namespace freshet::flood {

// The order is that of BED_LOAD_LAWS in lib/native.
enum class BedLoadLaw : uint8_t { MeyerPeterMuller, Rickenmann, Grass };

// How much of the bed a flow can move.
struct BedLoad {
  BedLoadLaw law = BedLoadLaw::MeyerPeterMuller;
  double coefficient = 8;  // the factor before the law; for Grass's, in SI units
  double exponent = 3;     // of Grass's
  double diameter = 0;
  double relativeDensity = 2.65;
  double criticalShields = 0.047;

  struct Capacity {
    double load = 0;         // m²/s of solids
    double sensitivity = 0;  // speed × its derivative by speed
  };

  // `friction` is the shear on the grains over density × speed².
  Capacity at(double depth, double speed, double friction) const {
    if (law == BedLoadLaw::Grass) {
      const double load = coefficient * std::pow(speed, exponent);
      return {load, exponent * load};
    }
    const double weight = (relativeDensity - 1) * kGravity * diameter;
    const double shields = friction * speed * speed / weight;
    const double excess = shields - criticalShields;
    if (!(excess > 0) || depth < diameter) return {};
    const double scale = coefficient * diameter * std::sqrt(weight);
    if (law == BedLoadLaw::MeyerPeterMuller)
      return {scale * excess * std::sqrt(excess), 3 * scale * shields * std::sqrt(excess)};
    const double froude = speed / std::sqrt(kGravity * depth);
    const double factor = scale * std::sqrt(shields / (relativeDensity - 1)) * std::pow(froude, 1.1);
    return {factor * excess, factor * (2.1 * excess + 2 * shields)};
  }

  // A slope across the flow, over the tangent of the angle by which it turns the load (Talmon, Struiksma and
  // van Mierlo 1995). Grass's law knows no grains, and takes a usual value.
  double gripAt(double depth, double speed, double friction) const {
    if (law == BedLoadLaw::Grass) return 1;
    const double shields = friction * speed * speed / ((relativeDensity - 1) * kGravity * diameter);
    return 9 * std::pow(diameter / depth, 0.3) * std::sqrt(shields);
  }
};

}  // namespace freshet::flood
