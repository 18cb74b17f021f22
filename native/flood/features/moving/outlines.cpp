#include "flood/features/moving/outlines.h"

#include <algorithm>
#include <utility>

namespace freshet::flood {
namespace {

// A cell that is fuller than this is full.
constexpr double kFull = 0.99;

// Shares then stay the same along a side that only slides, and heights add without rounding.
double coarsened(double value) { return std::round(value * 4096) / 4096; }

}  // namespace

MovingOutlines::MovingOutlines(Block& cells, const Lattice& lattice, MovingOutlinesSetup setup)
    : cells_(cells), lattice_(lattice), faces_(cells), setup_(std::move(setup)) {
  if (std::exchange(setup_.record->isPlaced, 1) == 0) place();
}

MovingOutlines::Covered MovingOutlines::Footprint::at(size_t cell) const {
  const auto found = std::ranges::lower_bound(cells, cell, {}, &Covered::cell);
  return found != cells.end() && found->cell == cell ? *found : Covered{cell};
}

std::vector<Pose> MovingOutlines::posesAt(double time) const {
  std::vector<Pose> poses;
  poses.reserve(setup_.outlines.size());
  for (const Outline& outline : setup_.outlines) poses.push_back(outline.path.at(time));
  return poses;
}

MovingOutlines::Footprint MovingOutlines::footprintOf(std::vector<Pose> poses) const {
  std::vector<Covered> each;
  for (size_t k = 0; k < poses.size(); k++) {
    const Outline& outline = setup_.outlines[k];
    const CellBox box = boxAround(lattice_, poses[k], outline.rings.points, 0);
    const std::vector<double> cover = coverOf(lattice_, box, poses[k], outline.rings);
    const ptrdiff_t earlier = std::ssize(each);
    for (size_t at = 0; at < cover.size(); at++) {
      const size_t cell =
          (box.rows.from + at / box.width()) * lattice_.nx + box.columns.from + at % box.width();
      const double share = coarsened(std::min(cover[at], 1.0));
      if (share > 0 && !cells_.isWall(cell))
        each.push_back({cell, outline.draught > 0 ? 0 : share, coarsened(share * outline.draught), k});
    }
    std::ranges::inplace_merge(each, each.begin() + earlier, {}, &Covered::cell);
  }
  Footprint all{std::move(poses), {}};
  for (const Covered& one : each) {
    if (all.cells.empty() || all.cells.back().cell != one.cell) all.cells.push_back({one.cell});
    Covered& sum = all.cells.back();
    if (one.solid > 0 &&
        (sum.solid == 0 || setup_.outlines[one.outline].top > setup_.outlines[sum.outline].top))
      sum.outline = one.outline;
    sum.solid = sum.solid + one.solid > kFull ? 1 : sum.solid + one.solid;
    sum.draught += one.draught;
  }
  return all;
}

double MovingOutlines::bedUnder(const Covered& covered, double level) const {
  const double base = setup_.ground[covered.cell] + covered.draught;
  if (covered.solid == 0) return base;
  const double height = std::max(setup_.outlines[covered.outline].top - base, 0.0);
  return base +
         coarsened(covered.solid == 1 ? height : covered.solid * std::clamp(level - base, 0.0, height));
}

void MovingOutlines::place() {
  for (const Covered& covered : footprintOf(posesAt(0)).cells) {
    const size_t cell = covered.cell;
    const double level = cells_.level(cell), before = cells_.depth[cell];
    cells_.bed.set(cell, bedUnder(covered, level));
    const double depth = std::clamp(level - cells_.bed[cell], 0.0, before);
    cells_.depth.set(cell, depth);
    cells_.maxDepth.set(cell, depth);
    for (const RealArray& discharge : {cells_.qx, cells_.qy})
      discharge.set(cell, depth > 0 ? discharge[cell] * depth / before : 0);
  }
}

StepLimit MovingOutlines::limit(double from, double to) {
  StepLimit limit;
  for (const Outline& outline : setup_.outlines)
    limit.tighten(outline.path.longestStep(lattice_, from, to), kNoCell);
  return limit;
}

template <class Visit>
void MovingOutlines::forEachNeighbour(size_t cell, const Visit& visit) const {
  faces_.squareAt(cell, lattice_).forEachFace([&](const Face& face) {
    if (face.kind == FaceKind::Joined) visit(face.beyond);
  });
}

// The level stays as it is. A cell that had no water of its own takes the lowest one beside it.
MovingOutlines::Move MovingOutlines::moveOf(const Covered& before, const Covered& after, double dt) const {
  const size_t cell = after.cell;
  if (before.solid == 0 && after.solid == 0) return {cell, bedUnder(after, 0)};
  double level = cells_.level(cell) + (after.draught - before.draught);
  if (before.solid == 1 || !cells_.isWet(cell)) {
    level = INFINITY;
    forEachNeighbour(cell, [&](size_t other) {
      if (cells_.isWet(other) && last_.at(other).solid < 1) level = std::min(level, cells_.level(other));
    });
    if (std::isinf(level)) level = setup_.ground[cell] + cells_.depth[cell];
  }
  const double bed = bedUnder(after, level);
  const size_t outline = (after.solid > 0 ? after : before).outline;
  const size_t column = cell % lattice_.nx, row = cell / lattice_.nx;
  const Vector centre{(column + 0.5) * lattice_.dx, (row + 0.5) * lattice_.dy};
  const auto [x, y] = next_.poses[outline].placed(last_.poses[outline].ownOf(centre));
  return {cell, bed, level, cells_.depth[cell] - std::max(level - bed, 0.0),
          Vector{(x - centre[0]) / dt, (y - centre[1]) / dt}};
}

// The cell and its neighbours share it by the room that they have. Water that is moved takes the outline's
// velocity, and what has nowhere to go rides up.
void MovingOutlines::displace(const Move& move) const {
  const auto roomIn = [&](size_t other) {
    const bool isReached = move.excess > 0 ? cells_.bed[other] < move.level : cells_.isWet(other);
    return isReached ? 1 - next_.at(other).solid : 0;
  };
  double room = 1 - next_.at(move.cell).solid;
  forEachNeighbour(move.cell, [&](size_t other) { room += roomIn(other); });
  if (!(room > 0)) return;
  forEachNeighbour(move.cell, [&](size_t other) {
    const auto [giver, taker] = move.excess > 0 ? std::pair(move.cell, other) : std::pair(other, move.cell);
    const double most = (move.excess > 0 ? 1 : 0.5) * cells_.depth[giver];
    const double depth = std::min(std::abs(move.excess) * roomIn(other) / room, most);
    if (!(depth > 0)) return;
    cells_.addWater(giver, -depth);
    cells_.addWater(taker, depth);
    cells_.qx.set(taker, cells_.qx[taker] + depth * move.velocity[0]);
    cells_.qy.set(taker, cells_.qy[taker] + depth * move.velocity[1]);
    cells_.wake(other);
  });
}

void MovingOutlines::noteAground(double time) const {
  if (setup_.record->isAground != 0) return;
  for (const Covered& covered : next_.cells) {
    if (covered.solid > 0 || !(cells_.depth[covered.cell] < 0.02 * covered.draught)) continue;
    *setup_.record = {1, 1, time, static_cast<double>(covered.cell)};
    return;
  }
}

void MovingOutlines::beforeSweep(double from, double to) {
  std::vector<Pose> before = posesAt(from), after = posesAt(to);
  if (next_.poses != before) next_ = footprintOf(std::move(before));
  noteAground(from);
  if (next_.poses == after) return;
  last_ = std::exchange(next_, footprintOf(std::move(after)));
  std::vector<Move> moves;
  const auto add = [&](const Covered& was, const Covered& is) {
    if (was.solid != is.solid || was.draught != is.draught) moves.push_back(moveOf(was, is, to - from));
  };
  auto was = last_.cells.begin();
  for (const Covered& is : next_.cells) {
    for (; was != last_.cells.end() && was->cell < is.cell; ++was) add(*was, {was->cell});
    add(was != last_.cells.end() && was->cell == is.cell ? *was++ : Covered{is.cell}, is);
  }
  for (; was != last_.cells.end(); ++was) add(*was, {was->cell});

  for (const Move& move : moves) cells_.moveGround(move.cell, move.bed), cells_.wake(move.cell);
  for (const double sign : {1, -1}) {
    for (const Move& move : moves) {
      if (sign * move.excess > 0) displace(move);
    }
  }
}

}  // namespace freshet::flood
