#pragma once

// Water that is known by cell, drawn on the pixels that each cell owns. The cells may have any shape.

#include <cstdint>
#include <span>

#include "core/real_array.h"

namespace freshet::store {

// The owner of a pixel outside the model.
constexpr uint32_t kNoOwner = UINT32_MAX;

// The surface of each cell's water.
struct Planes {
  RealArray x, y, z;         // its anchor: in pixels from the south-west corner, and a level of its ground
  RealArray height;          // above the anchor
  RealArray slopeX, slopeY;  // the rise from one pixel to the next
  RealArray depth;           // the mean that its q belongs to; zero in a dry cell
};

// Some pixels: rows of `width` from a corner or, given `places`, those of a grid of that width.
struct Sheet {
  size_t column = 0, row = 0, width = 1;
  std::span<const uint32_t> places;
  RealArray bed;
  std::span<const uint32_t> owners;
};

// A wet pixel gets constant + perDepth × its depth, with the numbers of its owner.
struct Paint {
  Parameter constant, perDepth;
  // Its depth then counts as a share of the cell's.
  bool isShared = false;
  bool addsBed = false;
  // It gets `rise` more where it is deeper than `riseAbove`.
  double rise = 0, riseAbove = 0;
  // Up to this depth it gets `whenDry` instead.
  double wetDepth = 0, whenDry = 0;
};

// Pixels without ground or owner get NaN. Those of a dry cell have a depth of zero.
void drawPlanes(const Sheet& sheet, const Planes& planes, const Paint& paint, const RealArray& drawn);

}  // namespace freshet::store
