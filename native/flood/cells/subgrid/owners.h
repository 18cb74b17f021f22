#pragma once

// A cell has one level, so it must have one basin. Ground that a ridge parts from that basin goes to the cell
// beside it whose water gets there first.

#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

// Sets the owners, and returns the reach of each pixel from the basin of its own.
OwnReals shareOutPixels(const Ground& ground, int threads);

// Of the squares that have a 1, those with more than one basin keep it. It needs no more of the ground than
// its pixels.
void findDivided(const Ground& ground, std::span<uint8_t> areDivided, int threads);

// The lowest ground that a cell holds behind a ridge, or else infinity.
double hiddenIn(const Ground& ground, const RealArray& reach, size_t cell);

}  // namespace freshet::flood::subgrid
