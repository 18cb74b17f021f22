#pragma once

// Water that is known by cell, drawn on the pixels that each cell owns. The cells may have any shape.

#include <cstdint>
#include <span>

#include "core/real_array.h"

namespace freshet::store {

// The owner of a pixel outside the model.
constexpr uint32_t kNoOwner = UINT32_MAX;

// Each cell's point of reference, in pixels from the south-west corner of the terrain.
struct Anchors {
  std::span<float> x, y;
};

// The surface of each cell's water.
struct Planes {
  std::span<double> level;           // at the anchor, on the datum of the pixels; -infinity in a dry cell
  std::span<double> slopeX, slopeY;  // the rise from one pixel to the next
  std::span<double> depth;  // the volume under the plane, over the area that the cell's q is a mean of
};

// A rectangle of pixels, by rows from the south.
struct PixelWindow {
  size_t column = 0, row = 0, width = 1;
  RealArray bed;
  std::span<const uint32_t> owners;
};

// A wet pixel gets constant + perDepth × its depth, with the numbers of its owner.
struct Paint {
  Parameter constant, perDepth;
  bool addsBed = false;
  // It gets `rise` more where it is deeper than `riseAbove`.
  double rise = 0, riseAbove = 0;
  // Up to this depth it gets `whenDry` instead.
  double wetDepth = 0, whenDry = 0;
};

// Pixels without ground or owner get NaN. Without planes, all pixels have a depth of 0.
void drawPlanes(const PixelWindow& pixels, const Anchors& anchors, const Planes& planes, const Paint& paint,
                const RealArray& drawn, int threads);

}  // namespace freshet::store
