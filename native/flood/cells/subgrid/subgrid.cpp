#include "flood/cells/subgrid/subgrid.h"

#include "flood/cells/subgrid/drawing.h"

namespace freshet::flood {

Subgrid::Subgrid(const Patch& patch, const subgrid::Ground& ground, Crew& threads, const Numerics& settings)
    : Raster(patch, threads, settings), ground_(ground), context_{ground_, patch} {
  context_.deepest.depth = deepest_.view();
  context_.deepest.qx = flowX_.view();
  context_.deepest.qy = flowY_.view();
  subgrid_ = &context_;
}

double Subgrid::frictionAt(size_t cell) const {
  return frictionCoefficient(FrictionLaw::Manning, ground_.manning(cell, depth[cell]), depth[cell],
                             discharge(cell));
}

std::array<double, 4> Subgrid::readingAt(size_t /*cell*/, size_t place) const {
  return subgrid::Surface(ground_, depth, true).readingAt(place, qx, qy);
}

}  // namespace freshet::flood
