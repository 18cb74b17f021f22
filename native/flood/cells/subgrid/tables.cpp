#include "flood/cells/subgrid/tables.h"

#include "flood/cells/subgrid/bypasses.h"
#include "flood/cells/subgrid/owners.h"
#include "flood/cells/subgrid/steps.h"
#include "spatial/chunks.h"

namespace freshet::flood::subgrid {

void Tabulator::writeStorage(size_t cell) {
  heights_.clear();
  ground_.forEachPixel(cell,
                       [&](Pixel pixel) { heights_.push_back(ground_.pixelBed[ground_.placeOf(pixel)]); });
  std::ranges::sort(heights_);
  ground_.bed.set(cell, heights_.empty() ? NAN : heights_.front());
  if (heights_.empty()) return;
  const Steps steps(heights_, ground_.pixelShare(cell));
  std::array<double, size_t{2} * kSteps> lines{};
  double share = 0, moment = 0;
  for (int k = 0; k < kSteps; k++) {
    share += steps.shares[k];
    moment += steps.shares[k] * (steps.heights[k] - heights_.front());
    lines[k] = moment / share;
    lines[kSteps + k] = 1 / share;
  }
  ground_.setEntries(cell, kIntercept, lines);
}

// Calls visit(pixel, way, the owner beyond) where the pixels of a cell meet those of another.
template <class Visit>
void Tabulator::forEachPair(size_t cell, const Visit& visit) const {
  ground_.forEachPixel(cell, [&](Pixel pixel) {
    for (const Side way : kSides) {
      if (!ground_.joins(pixel, way)) continue;
      const size_t other = ground_.ownerOf(Ground::beside(pixel, way));
      if (other != cell) visit(pixel, way, other);
    }
  });
}

// Of the sides that face a way, that which leads nearest to another cell. -1 unless that lies ahead.
int Tabulator::sideNearest(size_t cell, size_t other, Side way) const {
  const int axis = facesEastOrWest(way) ? 0 : 1;
  const Vector there = ground_.centreOf(other);
  if (outwardSign(way) * (there[axis] - ground_.centreOf(cell)[axis]) < 0.4 * ground_.sizeOf(cell)[axis]) return -1;
  std::pair nearest{INFINITY * 1.0, -1};
  for (int side = 0; side < ground_.sidesOf(cell); side++) {
    const size_t next = ground_.beyond(cell, side);
    if (next == kNoCell || !(ground_.lengthOfPair(cell, side, way) > 0)) continue;
    const Vector centre = ground_.centreOf(next);
    nearest = std::min(nearest, {std::hypot(centre[0] - there[0], centre[1] - there[1]), side});
  }
  return nearest.second;
}

// Ground that has changed its owner may border on a cell that the new one has no face with. A flood would
// lose that much of its width. So each of the two gives half of it to a face that it has.
void Tabulator::addStrays(size_t cell, int side, const ReachOf& reachOf, std::vector<Pair>& pairs) const {
  forEachPair(cell, [&](Pixel pixel, Side way, size_t other) {
    const Pixel next = Ground::beside(pixel, way);
    if (!ground_.isAdopted(pixel) && !ground_.isAdopted(next)) return;
    if (ground_.sideFor(cell, other, way) >= 0 || sideNearest(cell, other, way) != side) return;
    const double sill = std::max(reachOf(pixel), reachOf(next));
    if (sill < INFINITY) pairs.push_back({sill, 0.5 * ground_.lengthOfPair(cell, side, way)});
  });
}

void Tabulator::writeFaces(size_t cell, const ReachOf& reachOf) {
  if (std::isnan(ground_.bed[cell])) return;
  const Polygons* polygons = ground_.polygons.get();
  for (auto& pairs : pairs_) pairs.clear();
  forEachPair(cell, [&](Pixel pixel, Side way, size_t other) {
    const int side = ground_.sideFor(cell, other, way);
    if (side < 0) return;
    const double sill = std::max(reachOf(pixel), reachOf(Ground::beside(pixel, way)));
    if (sill < INFINITY) pairs_[side].push_back({sill, ground_.lengthOfPair(cell, side, way)});
  });
  for (int side = 0; side < ground_.sidesOf(cell); side += polygons ? 1 : 2) {
    const size_t other = ground_.beyond(cell, side);
    std::vector<Pair>& pairs = pairs_[side];
    double whole = polygons ? polygons->lengths[polygons->topology.firstSides[cell] + side] : ground_.lengthOf(cell, side);
    if (!(whole > 0)) takeShortSide(cell, side, reachOf), whole = 1;
    if (!pairs.empty()) {
      // They open no face below its own pass.
      const double pass = std::ranges::min(pairs).sill;
      addStrays(cell, side, reachOf, pairs);
      addStrays(other, polygons ? polygons->sideTowards(other, cell) : side + 1, reachOf, pairs);
      for (Pair& pair : pairs) pair.sill = std::max(pair.sill, pass);
    }
    writeFace(cell, side, whole);
  }
}

// One that is too short to part two pixels has the one under its middle.
void Tabulator::takeShortSide(size_t cell, int side, const ReachOf& reachOf) {
  const size_t other = ground_.beyond(cell, side);
  const Vector middle = ground_.polygons->middleOf(cell, side);
  const Pixel under{static_cast<int>(middle[0]), static_cast<int>(middle[1])};
  pairs_[side].clear();
  if (other == kNoCell || !ground_.isGround(under) || !ground_.joinsAll(under)) return;
  const size_t owner = ground_.ownerOf(under);
  if ((owner == cell || owner == other) && reachOf(under) < INFINITY && !std::isnan(ground_.bed[other]))
    pairs_[side].push_back({std::max({reachOf(under), ground_.bed[cell], ground_.bed[other]}), 1});
}

// Pairs may differ in length, so they are sampled evenly.
void Tabulator::writeFace(size_t cell, int side, double whole) {
  constexpr double kWidest = 2;
  std::vector<Pair>& pairs = pairs_[side];
  std::ranges::sort(pairs);
  heights_.clear();
  double open = 0, passed = 0;
  for (const Pair& pair : pairs) open += pair.length;
  const bool areAlike = std::ranges::all_of(pairs, [&](const Pair& pair) { return pair.length == pairs[0].length; });
  const size_t count = pairs.size() * (areAlike ? 1 : 4);
  const double piece = std::min(open, kWidest * whole) / static_cast<double>(std::max<size_t>(count, 1));
  for (const Pair& pair : pairs) {
    const double bed = ground_.bed[ground_.polygons ? std::min(cell, ground_.beyond(cell, side)) : cell];
    passed += pair.length;
    while (heights_.empty() || (heights_.size() < count && (static_cast<double>(heights_.size()) + 0.5) * piece < passed))
      heights_.push_back(pair.sill - bed);
  }
  const Steps steps(heights_, piece / whole);
  const int sills = sillsOf(ground_.polygons ? side : side / 2);
  ground_.setEntries(cell, sills, steps.heights);
  ground_.setEntries(cell, sills + kSteps, steps.shares);
}

void tabulateGround(const Ground& ground, const RealArray& hidden, int threads) {
  const OwnReals reach = shareOutPixels(ground, threads);
  const auto forEachCell = [&](const auto& task) {
    spatial::inChunks(ground.bed.size(), kCellsAtOnce, threads, [&](size_t from, size_t to) {
      Tabulator tabulator(ground);
      for (size_t cell = from; cell < to; cell++) task(tabulator, cell);
    });
  };
  forEachCell([&](Tabulator& tabulator, size_t cell) {
    hidden.set(cell, hiddenIn(ground, reach, cell));
    if (ground.tables) tabulator.writeStorage(cell);
  });
  const Tabulator::ReachOf reachOf = [&](Pixel pixel) { return reach[ground.placeOf(pixel)]; };
  if (!ground.tables) return;
  forEachCell([&](Tabulator& tabulator, size_t cell) { tabulator.writeFaces(cell, reachOf); });
  std::vector<std::vector<Bypass>> found(ground.bed.size() / kCellsAtOnce + 1);
  forEachCell([&](Tabulator& /*tabulator*/, size_t cell) { findBypasses(ground, cell, reachOf, found[cell / kCellsAtOnce]); });
  for (const std::vector<Bypass>& some : found) {
    for (const auto [place, side] : some) ground.codes[place] |= bitOfBypass(side);
  }
}

}  // namespace freshet::flood::subgrid
