#include "flood/features/structures/breach.h"

#include <algorithm>
#include <utility>

namespace freshet::flood {

Breach::Breach(Block& cells, BreachSetup setup) : cells_(cells), setup_(std::move(setup)) {
  std::erase_if(setup_.cells, [](const BreachSetup::Cell& one) { return one.cell == kElsewhere; });
}

void Breach::cutInto(std::span<ThinStructure* const> structures) {
  for (const BreachSetup::Face& face : setup_.faces) levees_.push_back(structures[face.structure]);
}

bool Breach::isTriggered() const {
  if (std::isinf(setup_.level)) return true;
  const bool isReached = std::ranges::any_of(setup_.watched, [&](uint32_t place) {
    if (!cells_.split.owns(place)) return false;
    const size_t cell = cells_.cellOf(place);
    return cells_.isWet(cell) && cells_.level(cell) >= std::max(setup_.level, cells_.groundAt(place));
  });
  return cells_.split.most(isReached ? 1 : 0) > 0;
}

void Breach::beforeSweep(double from, double to) {
  double& start = *setup_.start;
  if (std::isinf(start) && to > setup_.earliest && isTriggered()) start = std::max(from, setup_.earliest);
  const double elapsed = 0.5 * (from + to) - start;
  if (!(elapsed > 0)) return;
  const double grown = std::min(elapsed / setup_.duration, 1.0);
  const auto share = [&](Reach reach) {
    if (grown >= reach.farthest) return grown;
    return grown > reach.nearest ? grown * (grown - reach.nearest) / (reach.farthest - reach.nearest) : 0;
  };
  for (const auto& [cell, ground, reach] : setup_.cells) {
    const double worn = ground - share(reach) * std::max(ground - setup_.sill, 0.0);
    cells_.moveGround(cell, std::min(worn, cells_.groundAt(cell)));
  }
  for (size_t k = 0; k < levees_.size(); k++)
    levees_[k]->wear(setup_.faces[k].face, setup_.sill, share(setup_.faces[k].reach));
}

}  // namespace freshet::flood
