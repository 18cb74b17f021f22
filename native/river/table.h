#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include "hydraulics/constants.h"
#include "hydraulics/layer.h"

namespace freshet::river {

// A quantity that is linear within a layer.
struct Linear {
  double base;
  double gain;

  double at(double rise) const { return base + gain * rise; }
};

// How the flow is spread over a layer of a compound section. The fields are those of SPREAD in
// lib/native, and lib/river/critical.ts gives the reasons for the last five.
struct Spread {
  // The share of the area that has the section's velocity head if it takes the whole discharge: that which
  // flows, over the root of the energy coefficient.
  Linear carrying;
  Linear left, right;  // the floodplains' shares of the conveyance
  Linear response;     // the mean depth of a rectangle that answers as strongly to a change of level
  Linear sway;         // how much faster than in that rectangle conveyance grows against the Froude number
  Linear speed;        // the square of the velocity in the carrying area at critical flow
  // Where the energy can have a hump, the least α / A² that is left of it, by the logarithm of the depth;
  // else zero.
  Linear hull;
  double calm;  // there, the discharge up to which it has none from here upwards
};

// The water in a section at some depth.
struct Wetted {
  double depth = 0;
  double area = 0;
  double width = 0;

  double celerity() const { return area > 0 ? std::sqrt(kGravity * area / width) : 0; }
};

// A cross-section by depth above its lowest point. The last layer has no top.
class Table {
 public:
  // A compound section has a spread for each layer.
  explicit Table(std::span<const Layer> layers, const Spread* spreads = nullptr)
      : first_(layers.data()), last_(&layers.back()), spreads_(spreads) {}

  bool operator==(const Table&) const = default;
  const Layer* bottom() const { return first_; }
  const Layer* top() const { return last_; }
  bool isCompound() const { return spreads_ != nullptr; }
  const Spread& spreadOf(const Layer* layer) const { return spreads_[layer - first_]; }

  // The layer that holds a value of depth or of area. It is near the one that held it a step ago.
  template <double Layer::*kKey>
  const Layer* find(double value, const Layer* near) const {
    while (near != last_ && value >= near[1].*kKey) near++;
    while (near != first_ && value < near->*kKey) near--;
    return near;
  }

  Wetted at(double depth, const Layer*& near) const {
    near = find<&Layer::depth>(depth, near);
    return {depth, near->areaAt(depth), near->widthAt(depth)};
  }

  Wetted holding(double area, const Layer*& near) const {
    near = find<&Layer::area>(area, near);
    const double more = area - near->area;
    if (!(more > 0)) return {near->depth, area, near->width};
    const double width = near->widening == 0
                             ? near->width
                             : std::sqrt(std::abs(near->width * near->width + 2 * near->widening * more));
    return {near->depth + 2 * more / (near->width + width), area, width};
  }

 private:
  const Layer* first_;
  const Layer* last_;
  const Spread* spreads_;
};

}  // namespace freshet::river
