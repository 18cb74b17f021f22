#include "flood/cells/subgrid/bypasses.h"

#include <map>

namespace freshet::flood::subgrid {
namespace {

// Ways are compared under so much water, in metres.
constexpr double kTrialDepth = 0.3;
// A way around will do if it has this share of the area.
constexpr double kLeastShare = 0.5;
constexpr int kLongestWay = 3;

// Whether some faces lead there that each have an area.
bool hasWay(const Ground& ground, size_t from, size_t to, double level, double area, int faces) {
  for (int side = 0; side < ground.sidesOf(from); side++) {
    const size_t next = ground.beyond(from, side);
    if (next == kNoCell || (next != to && faces == 1)) continue;
    if (ground.faceArea(from, side, level) * ground.lengthOf(from, side) < area) continue;
    if (next == to || hasWay(ground, next, to, level, area, faces - 1)) return true;
  }
  return false;
}

}  // namespace

void findBypasses(const Ground& ground, size_t cell, const Tabulator::ReachOf& reachOf,
                  std::vector<Bypass>& found) {
  std::map<size_t, std::vector<std::pair<double, Bypass>>> byOther;
  ground.forEachPixel(cell, [&](Pixel pixel) {
    for (const Side way : kSides) {
      if (!ground.joins(pixel, way)) continue;
      const Pixel next = Ground::beside(pixel, way);
      const size_t other = ground.ownerOf(next);
      if (other >= cell || ground.sideFor(cell, other, way) >= 0) continue;
      const double sill = std::max(reachOf(pixel), reachOf(next));
      const Bypass face = outwardSign(way) < 0 ? Bypass{ground.placeOf(pixel), way}
                                               : Bypass{ground.placeOf(next), opposite(way)};
      if (sill < INFINITY) byOther[other].emplace_back(sill, face);
    }
  });
  for (const auto& [other, pairs] : byOther) {
    const double level = std::ranges::min(pairs, {}, &std::pair<double, Bypass>::first).first + kTrialDepth;
    double area = 0;
    for (const auto& [sill, face] : pairs)
      area += std::max(level - sill, 0.0) * faceLength(ground.pixels, face.side);
    if (hasWay(ground, cell, other, level, kLeastShare * area, kLongestWay)) continue;
    for (const auto& [sill, face] : pairs) found.push_back(face);
  }
}

}  // namespace freshet::flood::subgrid
