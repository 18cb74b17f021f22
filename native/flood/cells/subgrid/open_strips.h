#pragma once

// Open boundaries and barriers on subgrid terrain. Their faces are those of pixels, anywhere in a cell, so
// their fluxes join the gain and the pull of gravity.

#include <span>
#include <vector>

#include "flood/cells/face.h"
#include "flood/cells/marks.h"

namespace freshet::flood::subgrid {

class OpenStrips {
 public:
  explicit OpenStrips(Marks& marks) : marks_(marks), flows_(marks.size()) {}

  // A cell during one step. Depths and discharges are over all of its area.
  struct Cell {
    double depth;
    double level;
    double steepness;
    double dtPerArea;
  };

  struct Early {
    double gain;     // what comes in may go on in the same step, and what a barrier takes is gone
    Vector gravity;  // the discharge that it loses
  };
  // Once the cell has been predicted. `inside` is its water on the side that the strip faces.
  Early solve(uint32_t number, const Cell& cell, const Inside& inside);

  struct Late {
    double gain;  // in place of what it had
    double more;  // what leaves beyond the fluxes, and takes the cell's momentum along
    Vector sway;  // as that of its faces
  };
  // For all marks of a cell, when its gain so far and what comes `through` its faces are known.
  Late settle(std::span<const uint32_t> numbers, const Cell& cell, double gain, double through);

 private:
  struct Flow {
    double lost = 0;
    double response = 0;  // how much more it would lose under a higher level
    double weight = 0;    // from a unit discharge to such a depth
  };

  Marks& marks_;
  std::vector<Flow> flows_;  // by the number of the mark
};

}  // namespace freshet::flood::subgrid
