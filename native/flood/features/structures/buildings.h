#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "flood/loop/feature.h"

namespace freshet::flood {

struct Building {
  std::vector<uint32_t> cells;
  std::vector<double> ground;  // that is left in each
  std::vector<uint32_t> around;
};

struct BuildingsSetup {
  std::vector<Building> buildings;
  double depth = INFINITY;
  double speed = INFINITY;
  double discharge = INFINITY;  // per metre
  std::span<double> collapses;  // the time of each, in the caller's memory; infinite while it stands
};

// Raised ground that falls at once when the water in a cell beside it passes a limit.
class Buildings final : public Feature {
 public:
  Buildings(Block& cells, BuildingsSetup setup) : cells_(cells), setup_(std::move(setup)) {}

  Traits traits() const override { return {.movesGround = true}; }

  void beforeSweep(double from, double /*to*/) override {
    falls_.assign(setup_.buildings.size(), 0);
    for (size_t k = 0; k < falls_.size(); k++) {
      if (std::isfinite(setup_.collapses[k])) continue;
      if (std::ranges::any_of(setup_.buildings[k].around, [&](uint32_t cell) { return isTooMuch(cell); }))
        falls_[k] = 1;
    }
    cells_.split.most(falls_);
    for (size_t k = 0; k < falls_.size(); k++) {
      if (falls_[k] == 0) continue;
      const Building& building = setup_.buildings[k];
      setup_.collapses[k] = from;
      for (size_t n = 0; n < building.cells.size(); n++) {
        if (building.cells[n] != kElsewhere) cells_.moveGround(building.cells[n], building.ground[n]);
      }
    }
  }

 private:
  // A film may be fast, but brings down nothing.
  static constexpr double kHarmlessDepth = 0.05;

  bool isTooMuch(size_t place) const {
    if (!cells_.split.owns(place)) return false;
    const size_t cell = cells_.cellOf(place);
    if (!cells_.isWet(cell)) return false;
    const double depth = cells_.greatestDepth(cell) - (cells_.groundAt(place) - cells_.bed[cell]);
    const double discharge = cells_.discharge(cell) * (depth / cells_.depth[cell]);
    return depth > setup_.depth || discharge > setup_.discharge ||
           (depth > kHarmlessDepth && discharge > setup_.speed * depth);
  }

  Block& cells_;
  BuildingsSetup setup_;
  std::vector<double> falls_;  // 1 for each that does so in this step
};

}  // namespace freshet::flood
