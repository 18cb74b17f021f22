#include "flood/cells/faces.h"

#include <algorithm>

namespace freshet::flood {

Faces::Faces(Cells& cells) : cells_(cells), kinds_(cells.count()) {
  for (size_t cell = 0; cell < cells.count(); cell++) {
    const size_t before = listed_.size();
    if (!cells.isWall(cell)) cells.listFaces(cell, listed_);
    if (before == 0 && hasPolygons()) firstListed_.resize(cells.count() + 1);
    if (hasPolygons()) firstListed_[cell + 1] = static_cast<uint32_t>(listed_.size());
  }
  for (const Face& face : listed_) {
    if (face.edge.store == Edge::Listed) listedEdges_ = std::max(listedEdges_, face.edge.index + 1);
  }
  for (const Block* block : cells.blocks()) {
    const size_t first = placeOf(*block);
    const std::optional<Lattice> lattice = block->lattice();
    stretches_.push_back({first, first + block->count(), lattice.value_or(Lattice{})});
    for (size_t cell = 0; lattice && cell < block->count(); cell++) {
      for (uint32_t side = 0; side < std::size(kSides) && !block->isWall(cell); side++)
        kinds_[first + cell] |=
            static_cast<uint8_t>(static_cast<unsigned>(block->faceOf(cell, side).kind) << 2 * side);
    }
    for (const Mark& mark : block->marks) {
      const size_t cell = first + block->marks.cellOf(mark);
      if (!mark.strip) {
        setKind(cell, mark.side, mark.barrier != nullptr ? FaceKind::Barred : FaceKind::Open);
      } else if (lattice && mark.isOpen() && faceOf(cell, mark.side).kind == FaceKind::Wall) {
        setKind(cell, mark.side, FaceKind::Open);
      }
    }
  }
}

const Faces::Stretch& Faces::stretchOf(size_t cell) const {
  return *std::ranges::find_if(stretches_, [&](const Stretch& stretch) { return cell < stretch.end; });
}

// Listed faces at a seam stay as they are: they reach across it.
void Faces::setKind(size_t cell, uint32_t side, FaceKind kind) {
  const bool isSquare = stretchOf(cell).lattice.nx > 0;
  if (isSquare)
    kinds_[cell] =
        static_cast<uint8_t>((kinds_[cell] & ~(3U << 2 * side)) | static_cast<unsigned>(kind) << 2 * side);
  if (!hasPolygons()) return;
  for (size_t k = firstListed_[cell]; k < firstListed_[cell + 1]; k++) {
    Face& face = listed_[k];
    if (face.side == side && !(isSquare && face.edge.store == Edge::Listed)) face.kind = kind;
  }
}

Face Faces::faceOf(size_t cell, uint32_t side) const {
  std::optional<Face> found;
  with(cell, [&](const auto& one) {
    one.forEachFace([&](const Face& face) {
      if (face.side == side && !found) found = face;
    });
  });
  return found.value_or(Face{});
}

}  // namespace freshet::flood
