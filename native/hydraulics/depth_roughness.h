#pragma once

#include <algorithm>

#include "core/real_array.h"

namespace freshet {

// A roughness that goes in a straight line from that of shallow water to that of deep.
struct DepthRoughness {
  RealArray shallow, deep;
  RealArray shallowUpTo;  // m
  RealArray perMetre;     // 1 / the span of depth over which it changes

  template <class Real>
  static Real between(Real thin, Real thick, Real share) {
    // In this order, a wall's NaN gives 0.
    return thin + std::min(Real{1}, std::max(Real{0}, share)) * (thick - thin);
  }
  double at(size_t place, double depth) const {
    return between(shallow[place], deep[place], (depth - shallowUpTo[place]) * perMetre[place]);
  }
};

}  // namespace freshet
