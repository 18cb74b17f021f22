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

void Tabulator::writeFaces(size_t cell, const ReachOf& reachOf) {
  if (std::isnan(ground_.bed[cell])) return;
  for (auto& pairs : pairs_) pairs.clear();
  ground_.forEachPixel(cell, [&](Pixel pixel) {
    for (const Side way : kSides) {
      if ((!ground_.polygons && outwardSign(way) > 0) || !ground_.joins(pixel, way)) continue;
      const Pixel next = Ground::beside(pixel, way);
      const size_t other = ground_.ownerOf(next);
      const int side = other == cell ? -1 : ground_.sideFor(cell, other, way);
      const double sill = side < 0 ? INFINITY : std::max(reachOf(pixel), reachOf(next));
      if (sill < INFINITY) pairs_[side].push_back({sill, ground_.lengthOfPair(cell, side, way)});
    }
  });
  for (int side = 0; side < ground_.sidesOf(cell); side += ground_.polygons ? 1 : 2) {
    const Divide& divide = ground_.divideOf(cell, side);
    std::vector<Pair>& pairs = pairs_[side];
    if (ground_.polygons && !(divide.whole > 0)) takeShortSide(cell, side, reachOf);
    std::ranges::sort(pairs);
    // Over the ridges that moved some of its pixels to other owners, a face has its own width again. Else a
    // deep flood would have to wind its way through.
    double open = 0;
    for (const Pair& pair : pairs) open += pair.length;
    if (open > 0 && open < 0.999 * divide.open && std::isfinite(divide.ridge)) {
      pairs.push_back({std::max<double>(divide.ridge, pairs[0].sill), divide.open - open});
      std::ranges::sort(pairs);
    }
    const double whole = divide.whole > 0 ? divide.whole : 1;
    writeFace(cell, side, whole, ground_.polygons ? whole : ground_.lengthOf(cell, side));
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

// The lowest pairs, up to the `most` of their lengths. Those may differ, so they are sampled evenly.
void Tabulator::writeFace(size_t cell, int side, double most, double length) {
  std::vector<Pair>& pairs = pairs_[side];
  heights_.clear();
  double open = 0, passed = 0;
  for (const Pair& pair : pairs) open += pair.length;
  const bool areAlike =
      std::ranges::all_of(pairs, [&](const Pair& pair) { return pair.length == pairs[0].length; });
  const size_t count = areAlike && !pairs.empty()
                           ? std::max(std::lround(std::min(open, most) / pairs[0].length), 1L)
                           : 4 * pairs.size();
  const double piece = std::min(open, most) / static_cast<double>(std::max<size_t>(count, 1));
  for (const Pair& pair : pairs) {
    const double bed = ground_.bed[ground_.polygons ? std::min(cell, ground_.beyond(cell, side)) : cell];
    passed += pair.length;
    while (heights_.empty() ||
           (heights_.size() < count && (static_cast<double>(heights_.size()) + 0.5) * piece < passed))
      heights_.push_back(pair.sill - bed);
  }
  const Steps steps(heights_, piece / length);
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
    tabulator.writeStorage(cell);
  });
  const Tabulator::ReachOf reachOf = [&](Pixel pixel) { return reach[ground.placeOf(pixel)]; };
  forEachCell([&](Tabulator& tabulator, size_t cell) { tabulator.writeFaces(cell, reachOf); });
  std::vector<std::vector<Bypass>> found(ground.bed.size() / kCellsAtOnce + 1);
  forEachCell([&](Tabulator& /*tabulator*/, size_t cell) {
    findBypasses(ground, cell, reachOf, found[cell / kCellsAtOnce]);
  });
  for (const std::vector<Bypass>& some : found) {
    for (const auto [place, side] : some) ground.codes[place] |= bitOfBypass(side);
  }
}

}  // namespace freshet::flood::subgrid
