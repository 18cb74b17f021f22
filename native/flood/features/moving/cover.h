#pragma once

#include <vector>

#include "flood/features/moving/path.h"

namespace freshet::flood {

// Rings that follow each other. Outer ones run anticlockwise, and holes clockwise.
struct Rings {
  std::vector<Vector> points;
  std::vector<uint32_t> ends;  // one beyond the last point of each
};

// The share of each cell of a box that lies within some rings, row by row.
std::vector<double> coverOf(const Lattice& lattice, const CellBox& box, const Pose& pose, const Rings& rings);

}  // namespace freshet::flood
