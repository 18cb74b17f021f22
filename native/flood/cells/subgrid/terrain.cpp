#include "flood/cells/subgrid/terrain.h"

#include <numeric>
#include <utility>

#include "flood/cells/subgrid/basins.h"
#include "flood/cells/subgrid/tables.h"
#include "spatial/chunks.h"

namespace freshet::flood::subgrid {
namespace {

constexpr double kNeverReached = 1e6;  // m

std::vector<uint32_t> eachOnce(std::vector<uint32_t> cells) {
  std::ranges::sort(cells);
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

}  // namespace

Terrain::Terrain(Ground given, const Roughness& friction, bool mayHaveMoved, int threads)
    : ground(std::move(given)), roughness(friction), threads_(threads) {
  moveAll();
  if (mayHaveMoved) {
    renew({});
    return;
  }
  share(std::exchange(moved_, {}), [&](std::span<const uint32_t> some) {
    Conveyor conveyor(ground, roughness);
    for (const uint32_t cell : some) conveyor.tabulate(cell);
  });
}

template <class Task>
void Terrain::share(const std::vector<uint32_t>& cells, const Task& task) const {
  spatial::inChunks(cells.size(), kCellsAtOnce, threads_,
                    [&](size_t from, size_t to) { task(std::span(cells).subspan(from, to - from)); });
}

const double* Terrain::watchReach(size_t place) {
  unread_.push_back(static_cast<uint32_t>(cellOf(place)));
  return &watched_.emplace(unread_.back(), Watched{place, ground.pixelBed[place]})->second.reach;
}

void Terrain::move(size_t place, double level) {
  const double before = ground.pixelBed[place];
  ground.pixelBed.set(place, level);
  if (ground.pixelBed[place] != before) moved_.push_back(static_cast<uint32_t>(cellOf(place)));
}

void Terrain::moveAll() {
  moved_.resize(ground.bed.size());
  std::iota(moved_.begin(), moved_.end(), 0);
}

std::vector<uint32_t> Terrain::withNeighbours(std::vector<uint32_t> cells) const {
  for (size_t k = 0, count = cells.size(); k < count && count < ground.bed.size(); k++) {
    for (int side = 0; side < ground.sidesOf(cells[k]); side++) {
      const size_t other = ground.beyond(cells[k], side);
      if (other != kNoCell) cells.push_back(static_cast<uint32_t>(other));
    }
  }
  return eachOnce(std::move(cells));
}

void Terrain::renewFaces(const std::vector<uint32_t>& cells) const {
  share(cells, [&](std::span<const uint32_t> some) {
    KnownBasins basins(ground);
    Tabulator tabulator(ground);
    const Tabulator::ReachOf reachOf = [&](Pixel pixel) { return basins.reachOf(pixel); };
    for (const uint32_t cell : some) tabulator.writeFaces(cell, reachOf);
  });
}

void Terrain::renewWatched(const std::vector<uint32_t>& cells) {
  share(cells, [&](std::span<const uint32_t> some) {
    for (const uint32_t cell : some) {
      KnownBasins basins(ground);
      for (auto [one, end] = watched_.equal_range(cell); one != end; ++one)
        one->second.reach = std::min(basins.reachOf(ground.pixelAt(one->second.place)), kNeverReached);
    }
  });
}

std::vector<uint32_t> Terrain::renew(const RealArray& peaks) {
  if (moved_.empty() && unread_.empty()) return {};
  const std::vector<uint32_t> moved = eachOnce(std::exchange(moved_, {}));
  share(moved, [&](std::span<const uint32_t> some) {
    Tabulator tabulator(ground);
    Conveyor conveyor(ground, roughness);
    for (const uint32_t cell : some) {
      const double before = ground.bed[cell];
      tabulator.writeStorage(cell);
      if (peaks && peaks[cell] > 0) peaks.set(cell, std::max(peaks[cell] + (before - ground.bed[cell]), 0.0));
      conveyor.tabulate(cell);
    }
  });
  std::vector<uint32_t> changed = withNeighbours(moved);
  renewFaces(changed);
  unread_.insert(unread_.end(), moved.begin(), moved.end());
  renewWatched(eachOnce(std::exchange(unread_, {})));
  return changed;
}

}  // namespace freshet::flood::subgrid
