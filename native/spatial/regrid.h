#pragma once

#include "core/real_array.h"
#include "spatial/cells.h"
#include "spatial/summary.h"

namespace freshet::spatial {

// Each target cell takes the value of the cell that holds its centre.
void nearestToGrid(const Cells& cells, const Grid& target, RealArray out, int threads);

// Each target cell sums up the valid cells that it overlaps; the mean is weighted by the area they share.
void summariseToGrid(const Cells& cells, const Grid& target, Statistic statistic, RealArray out, int threads);

}  // namespace freshet::spatial
