#include "flood/features/structures/thin.h"

#include <algorithm>
#include <utility>

namespace freshet::flood {

ThinStructure::ThinStructure(Block& cells, ThinSetup setup)
    : cells_(cells), setup_(std::move(setup)), now_(setup_.faces.size()) {
  Marks& marks = cells.marks;
  if (cells.terrain != nullptr) strips_.emplace(cells, setup_.crossing);
  for (size_t k = 0; k < now_.size(); k++) {
    const ThinFace& own = setup_.faces[k];
    now_[k] = own.barrier;
    if (strips_) strips_->add(own.cell, static_cast<Side>(own.side), own.sign, &now_[k]);
    if (strips_ || own.cell == kElsewhere) continue;
    const Face face = cells.faceOf(own.cell, own.side);
    if (face.beyond == kNoCell) continue;
    held_.push_back({k, own.cell, face.beyond, marks.size()});
    marks[marks.add(own.cell, own.side)].barrier = &now_[k];
    marks[marks.add(face.beyond, face.back)].barrier = &now_[k];
  }
  if (strips_) strips_->mark();
  stand(setup_.sill.at(0), setup_.height.at(0));
}

void ThinStructure::stand(double sill, double height) {
  for (size_t k = 0; k < now_.size(); k++) {
    const Structure& given = setup_.faces[k].barrier.opening;
    now_[k].opening.sill = given.sill + sill;
    now_[k].opening.height = given.height + height;
  }
}

void ThinStructure::beforeSweep(double from, double to) {
  end_ = to;
  stand(setup_.sill.mean(from, to), setup_.height.mean(from, to));
  for (const auto [face, level, share] : worn_) {
    double& crest = now_[face].opening.sill;
    crest -= share * std::max(crest - level, 0.0);
  }
  worn_.clear();
  if (strips_) strips_->offer(to - from);

  for (const auto [face, ahead, behind, mark] : held_) {
    const Barrier& barrier = now_[face];
    const Structure& opening = barrier.opening;
    const double highest = std::max(cells_.level(ahead), cells_.level(behind));
    const bool isIdle = barrier.spansChannel && !barrier.piers.holdBack() &&
                        opening.sill <= std::min(cells_.bed[ahead], cells_.bed[behind]) &&
                        (opening.law == StructureLaw::Weir || highest < opening.sill + opening.height);
    cells_.marks[mark].isIdle = cells_.marks[mark + 1].isIdle = isIdle;
    if (cells_.isWet(ahead)) cells_.wake(ahead);
    if (cells_.isWet(behind)) cells_.wake(behind);
  }
}

}  // namespace freshet::flood
