#include "flood/cells/subgrid/tables.h"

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
  const Polygons* polygons = ground_.polygons.get();
  for (auto& pairs : pairs_) pairs.clear();
  const std::array<size_t, 2> behind{polygons ? 0 : ground_.beyond(cell, numberOf(Side::West)),
                                     polygons ? 0 : ground_.beyond(cell, numberOf(Side::South))};
  ground_.forEachPixel(cell, [&](Pixel pixel) {
    for (const Side way : kSides) {
      if ((!polygons && outwardSign(way) > 0) || !ground_.joins(pixel, way)) continue;
      const Pixel next = Ground::beside(pixel, way);
      const size_t other = ground_.ownerOf(next);
      if (other == cell) continue;
      const int axis = facesEastOrWest(way) ? 0 : 1;
      const int face = polygons ? polygons->sideTowards(cell, other) : other == behind[axis] ? axis : -1;
      if (face < 0) continue;
      const Pair pair{std::max(reachOf(pixel), reachOf(next)),
                      polygons ? ground_.lengthOfPair(cell, face, way) : 1};
      if (pair.sill < INFINITY && pair.length > 0) pairs_[face].push_back(pair);
    }
  });
  for (int face = 0; face < (polygons ? ground_.sidesOf(cell) : 2); face++) {
    std::ranges::sort(pairs_[face]);
    polygons ? writePolygonFace(cell, face, reachOf) : writeSquareFace(cell, face);
  }
}

void Tabulator::writeSquareFace(size_t cell, int face) {
  const Range along = face == 0 ? ground_.boxOf(cell).rows : ground_.boxOf(cell).columns;
  heights_.clear();
  for (const Pair& pair : pairs_[face]) heights_.push_back(pair.sill - ground_.bed[cell]);
  heights_.resize(std::min<size_t>(heights_.size(), along.to - along.from));
  writeSteps(cell, face, 1.0 / ground_.factor);
}

// Pairs along x and along y differ in length, so they are sampled evenly.
void Tabulator::writePolygonFace(size_t cell, int side, const ReachOf& reachOf) {
  const Polygons& polygons = *ground_.polygons;
  const size_t other = ground_.beyond(cell, side);
  heights_.clear();
  if (other == kNoCell || std::isnan(ground_.bed[other])) return writeSteps(cell, side, 0);
  double whole = polygons.lengths[polygons.topology.firstSides[cell] + side];
  std::vector<Pair>& pairs = pairs_[side];
  if (!(whole > 0)) {
    // It is too short to part two pixels, and has the one under its middle.
    const Vector middle = polygons.middleOf(cell, side);
    const Pixel under{static_cast<int>(middle[0]), static_cast<int>(middle[1])};
    const bool isOurs =
        ground_.isGround(under) && (ground_.ownerOf(under) == cell || ground_.ownerOf(under) == other);
    pairs.clear();
    if (isOurs && reachOf(under) < INFINITY && ground_.joinsAll(under))
      pairs.push_back({std::max({reachOf(under), ground_.bed[cell], ground_.bed[other]}), 1});
    whole = 1;
  }
  double open = 0;
  for (const Pair& pair : pairs) open += pair.length;
  const double piece = std::min(open, whole) / static_cast<double>(std::max<size_t>(pairs.size(), 1));
  double passed = 0;
  for (const Pair& pair : pairs) {
    passed += pair.length;
    while (heights_.empty() ||
           (heights_.size() < pairs.size() && (std::ssize(heights_) + 0.5) * piece < passed))
      heights_.push_back(pair.sill - ground_.bed[std::min(cell, other)]);
  }
  writeSteps(cell, side, piece / whole);
}

void Tabulator::writeSteps(size_t cell, int face, double share) {
  const Steps steps(heights_, share);
  ground_.setEntries(cell, sillsOf(face), steps.heights);
  ground_.setEntries(cell, sillsOf(face) + kSteps, steps.shares);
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
  if (ground.tables)
    forEachCell([&](Tabulator& tabulator, size_t cell) { tabulator.writeFaces(cell, reachOf); });
}

}  // namespace freshet::flood::subgrid
