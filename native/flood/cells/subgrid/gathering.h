#pragma once

// From the pixels to their cells.

#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

// From depths by pixel. A cell keeps their volume or, if they have one level, that level.
void gatherWater(const Ground& ground, const RealArray& onPixels, const RealArray& means,
                 const RealArray& greatest, int threads);
// The sum over each cell's pixels, for the area of a whole cell.
void gatherValues(const Ground& ground, const Parameter& byPixel, const RealArray& sums, int threads);

}  // namespace freshet::flood::subgrid
