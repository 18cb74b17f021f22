#include "flood/cells/mesh/mesh.h"

#include <utility>

namespace freshet::flood {

Mesh::Mesh(const Fields& fields, Topology topology, Crew& threads, const Numerics& settings)
    : Tiled(fields, std::move(topology), threads, settings), relief_(*this, tiles_) {
  sweeper_ = makeTileSweeper(settings.simd, {*this, tiles_, cycle_, &relief_});
}

void Mesh::moveGround(size_t place, double ground) {
  const double before = bed[place];
  Block::moveGround(place, ground);
  if (bed[place] != before) moved_.push_back(static_cast<uint32_t>(place));
}

void Mesh::start() {
  Tiled::start();
  for (const Mark& mark : marks) {
    const size_t cell = marks.cellOf(mark);
    if (mark.barrier != nullptr) {
      relief_.corners.setCrest(topology_.firstSides[cell] + mark.side, mark.barrier->opening.sill);
    } else {
      tiles_.kind.set(tiles_.slotOf(cell, mark.side), kOpenSide);
      relief_.open(cell, mark.side, mark.condition.law == BoundaryLaw::Free);
    }
  }
}

void Mesh::setBarriers(bool areAllIdle) {
  for (const Mark& mark : marks) {
    const size_t cell = marks.cellOf(mark);
    const bool isBarred = !areAllIdle && !mark.isIdle;
    if (mark.barrier == nullptr || isBarred == (tiles_.kind[tiles_.slotOf(cell, mark.side)] > 0)) continue;
    tiles_.join(cell, mark.side, isBarred);
    relief_.renewStep(cell, mark.side);
  }
}

void Mesh::renewRelief() {
  if (!hasAllMoved_ && moved_.empty()) return;
  setBarriers(true);
  hasAllMoved_ ? relief_.renewAll(crew) : relief_.renewAround(moved_, crew);
  hasAllMoved_ = false;
  moved_.clear();
}

double Mesh::slidingTime(double push) {
  renewRelief();
  setBarriers(true);
  return slidingTimeBy(push,
                       [&](size_t cell, int side) { return relief_.bedStep[tiles_.slotOf(cell, side)]; });
}

SweepReport Mesh::sweep(const Step& step) {
  renewRelief();
  setBarriers(false);
  return Tiled::sweep(step);
}

}  // namespace freshet::flood
