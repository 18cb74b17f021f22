#include "flood/features/puddles.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace freshet::flood {

void Puddles::explore(size_t start, bool isAnchored) {
  const auto isNew = [&](size_t cell) {
    return cells_.split.owns(cell) && bodyOf_[cell] == kNoBody && cells_.depth[cell] > 0 &&
           cells_.greatestDepth(cell) > setup_.depth;
  };
  if (!isNew(start)) return;
  const auto number = static_cast<uint32_t>(bodies_.size());
  Body& body = bodies_.emplace_back(Body{0, isAnchored});
  bodyOf_[start] = number;
  for (std::vector<size_t> waiting{start}; !waiting.empty();) {
    const size_t cell = waiting.back();
    waiting.pop_back();
    body.volume += cells_.volumeOf(cell);
    faces_.with(cell, [&](const auto& one) {
      one.forEachFace([&](const Face& face) {
        if (face.beyond == kNoCell || !isNew(face.beyond) || !(cells_.depthThrough(cell, face) > 0)) return;
        bodyOf_[face.beyond] = number;
        waiting.push_back(face.beyond);
      });
    });
  }
}

// Each rank tells all of the bodies in its first and its last row: for every cell there a number, or -1, and
// then the volume and the anchor of each number.
void Puddles::joinAcrossRanks() {
  const Split& split = cells_.split;
  const size_t width = split.rowCells;
  std::map<uint32_t, size_t> numbers;
  std::vector<double> told(2 * width, -1);
  for (size_t k = 0; k < 2 * width; k++) {
    const uint32_t body = bodyOf_[k < width ? split.firstCell + k : split.endCell - 2 * width + k];
    if (body == kNoBody) continue;
    const auto [entry, isNew] = numbers.emplace(body, numbers.size());
    told[k] = static_cast<double>(entry->second);
    if (isNew) told.insert(told.end(), {bodies_[body].volume, bodies_[body].isAnchored ? 1.0 : 0.0});
  }
  const std::vector<std::vector<double>> ofAll = split.gather(told);
  std::vector<Body> parts;
  std::vector<size_t> firstParts;
  for (const std::vector<double>& one : ofAll) {
    firstParts.push_back(parts.size());
    for (size_t at = 2 * width; at < one.size(); at += 2) parts.push_back({one[at], one[at + 1] > 0});
  }
  std::vector<size_t> parents(parts.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto rootOf = [&](size_t rank, double number) {
    size_t part = firstParts[rank] + static_cast<size_t>(number);
    while (parents[part] != part) part = parents[part] = parents[parents[part]];
    return part;
  };
  for (size_t rank = 1; rank < ofAll.size(); rank++) {
    for (size_t i = 0; i < width; i++) {
      const double below = ofAll[rank - 1][width + i], above = ofAll[rank][i];
      if (below < 0 || above < 0) continue;
      const size_t kept = rootOf(rank - 1, below), joined = rootOf(rank, above);
      if (kept == joined) continue;
      parents[joined] = kept;
      parts[kept] = {parts[kept].volume + parts[joined].volume,
                     parts[kept].isAnchored || parts[joined].isAnchored};
    }
  }
  for (const auto& [body, number] : numbers)
    bodies_[body] = parts[rootOf(split.rank, static_cast<double>(number))];
}

void Puddles::beforeSweep(double from, double to) {
  if (std::floor(from / setup_.every) == std::floor(to / setup_.every)) return;
  bodyOf_.assign(cells_.count(), kNoBody);
  bodies_.clear();
  for (const uint32_t cell : setup_.anchors) explore(cell == kElsewhere ? cell : cells_.ownCell(cell), true);
  // On subgrid terrain no face tells of the water that passes a structure.
  for (const Mark& mark : cells_.blocks()[0]->marks) {
    if (mark.strip) explore(cells_.blocks()[0]->marks.cellOf(mark), true);
  }
  for (size_t cell = 0; cell < cells_.count(); cell++) explore(cell, false);
  if (cells_.split) joinAcrossRanks();
  double largest = 0;
  for (const Body& body : bodies_) largest = std::max(largest, body.volume);
  largest = cells_.split.most(largest);
  Sum taken;
  for (size_t cell = 0; cell < cells_.count(); cell++) {
    if (bodyOf_[cell] == kNoBody) continue;
    const auto [volume, isAnchored] = bodies_[bodyOf_[cell]];
    if (isAnchored || volume == largest || volume > setup_.maxVolume) continue;
    taken.add((cells_.depth[cell] + cells_.remainder[cell]) * cells_.areaOf(cell));
    for (const RealArray& field : {cells_.depth, cells_.remainder, cells_.qx, cells_.qy}) field.set(cell, 0);
    cells_.wake(cell);
  }
  setup_.account->taken.add(cells_.split.total(taken.value()));
  cells_.exchange({cells_.depth, cells_.remainder, cells_.qx, cells_.qy});
}

}  // namespace freshet::flood
