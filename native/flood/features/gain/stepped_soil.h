#pragma once

#include <array>
#include <deque>

#include "flood/cells/block.h"
#include "flood/cells/subgrid/terrain.h"
#include "flood/scheme/soil/soil.h"

namespace freshet::flood {

// The soil of subgrid terrain. Each step of a cell's ground has a soil of its own, with the mean of its
// pixels' properties, and soaks up the rain on it and the water that stands on it. So a ditch loses no more
// than its bed can take.
class SteppedSoil {
 public:
  // The soil's properties are by pixel. What it has taken is by step, and then by cell.
  SteppedSoil(const Block& cells, const Soil& byPixel);

  // As `soak` does. The shower's roofs are over the area of a cell's own pixels.
  GainVolumes fill(const Shower& shower, size_t first, size_t end) const;

 private:
  void takeMeans(const Soil& byPixel, size_t cell) const;
  template <class Real>
  GainVolumes fillRun(Shower shower, size_t first, size_t count) const;

  const Block& cells_;
  const subgrid::Ground& ground_;
  std::deque<OwnReals> means_;
  std::array<Soil, subgrid::kSteps> steps_;
  OwnReals depths_, shares_, gains_, areas_;  // of the step in hand
};

}  // namespace freshet::flood
