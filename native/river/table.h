#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include "hydraulics/constants.h"

namespace freshet::river {

// A layer of a cross-section, from one depth up to that of the next row. Width, perimeter and roughness are
// linear in it. The fields are those of TABLE_COLUMNS in lib/native.
struct Layer {
  double depth;
  double area;
  double width;
  double widening;
  double perimeter;
  double lengthening;
  double manning;  // the n that gives the whole section its conveyance
  double roughening;
  double fastest;  // the highest wave speed to reckon with below and in this layer

  double widthAt(double h) const { return width + widening * (h - depth); }
  double areaAt(double h) const { return area + (h - depth) * (width + 0.5 * widening * (h - depth)); }
  double perimeterAt(double h) const { return perimeter + lengthening * (h - depth); }
  double manningAt(double h) const { return manning + roughening * (h - depth); }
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
  explicit Table(std::span<const Layer> layers) : first_(layers.data()), last_(&layers.back()) {}

  bool operator==(const Table&) const = default;
  const Layer* bottom() const { return first_; }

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
};

}  // namespace freshet::river
