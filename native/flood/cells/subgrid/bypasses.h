#pragma once

// Where cells own ground beyond their edges, pixels meet whose owners have no face for that: a ditch may cut
// the corner of a cell that stands for the field beside it. Water passes there by the pixels' own faces,
// unless the cells' faces offer it a way around.

#include "flood/cells/subgrid/tables.h"

namespace freshet::flood::subgrid {

// A pixel, and its west or south side.
struct Bypass {
  size_t place;
  Side side;
};

// Appends those between a cell and earlier ones, once all faces have been tabulated.
void findBypasses(const Ground& ground, size_t cell, const Tabulator::ReachOf& reachOf,
                  std::vector<Bypass>& found);

constexpr uint8_t bitOfBypass(Side side) { return side == Side::West ? kBypassWest : kBypassSouth; }

}  // namespace freshet::flood::subgrid
