#include "flood/cells/subgrid/owners.h"

#include "flood/cells/subgrid/basins.h"
#include "spatial/chunks.h"

namespace freshet::flood::subgrid {
namespace {

constexpr int kRounds = 2;

// Calls visit(pixel, its polygon) for those that have one.
template <class Visit>
void forEachHeld(const Ground& ground, const Visit& visit) {
  for (int j = 0; j < ground.pixels.ny; j++) {
    for (int i = 0; i < ground.pixels.nx; i++) {
      const uint32_t holder = ground.polygons->holders[ground.placeOf({i, j})];
      if (holder < ground.bed.size()) visit(Pixel{i, j}, holder);
    }
  }
}

void findBoxes(const Ground& ground) {
  const std::span<int32_t> boxes = ground.polygons->boxes;
  std::ranges::fill(boxes, 0);
  forEachHeld(ground, [&](Pixel pixel, size_t cell) {
    const auto box = boxes.subspan(4 * cell, 4);
    const Range columns = hull({box[0], box[1]}, {pixel.i, pixel.i + 1});
    const Range rows = hull({box[2], box[3]}, {pixel.j, pixel.j + 1});
    std::ranges::copy(std::array{columns.from, columns.to, rows.from, rows.to}, box.begin());
  });
}

// While each cell still owns what lies in it. It measures its faces with earlier cells.
void measureDivides(const Ground& ground, const RealArray& reach, size_t cell) {
  struct Sums {
    double whole = 0, open = 0, hidden = 0, moment = 0;
  };
  std::array<Sums, kMostSides> all{};
  const Box box = ground.boxOf(cell);
  const auto add = [&](Pixel pixel, Side way) {
    const Pixel next = Ground::beside(pixel, way);
    const size_t other = ground.holds(next) ? ground.ownerOf(next) : cell;
    const int side = other < cell ? ground.sideFor(cell, other, way) : -1;
    if (side < 0) return;
    const double length = ground.lengthOfPair(cell, side, way);
    all[side].whole += length;
    if (!ground.isGround(pixel) || !ground.joins(pixel, way)) return;
    const size_t here = ground.placeOf(pixel), there = ground.placeOf(next);
    const double sill = std::max(reach[here], reach[there]);
    if (!(sill < INFINITY)) return;
    all[side].open += length;
    if (std::max(reach[here] - ground.pixelBed[here], reach[there] - ground.pixelBed[there]) > kLeastRidge)
      all[side].hidden += length, all[side].moment += length * sill;
  };
  for (int j = box.rows.from; j < box.rows.to; j++) {
    for (int i = box.columns.from; i < box.columns.to; i++) {
      const bool mayBorder = ground.polygons ? ground.polygons->holders[ground.placeOf({i, j})] == cell
                                             : i == box.columns.from || j == box.rows.from;
      for (size_t way = 0; mayBorder && way < std::size(kSides); way++) add({i, j}, kSides[way]);
    }
  }
  for (int side = 0; side < ground.sidesOf(cell); side++) {
    if (ground.beyond(cell, side) >= cell) continue;
    const auto [whole, open, hidden, moment] = all[side];
    const Divide divide{static_cast<float>(whole), static_cast<float>(open),
                        static_cast<float>(moment / hidden)};
    ground.divideOf(cell, side) = divide;
    if (ground.polygons)
      ground.divides[ground.polygons->topology.twins[ground.polygons->topology.firstSides[cell] + side]] =
          divide;
  }
}

bool touch(Range a, Range b) { return a.from <= b.to + 1 && b.from <= a.to + 1; }

// Until they are all shared out, the pixels are known by the cell that they lie in.
class Sharing {
 public:
  Sharing(const Ground& ground, int threads)
      : ground_(ground),
        threads_(threads),
        reach_(ground.pixelBed.size(), ground.pixelBed.isFloat64()),
        isDivided_(ground.bed.size()) {
    for (uint8_t& code : ground.codes) code = (code & (kCutWest | kCutSouth)) | kOwnPixel;
    if (!ground.polygons) return;
    homes_.assign(ground.polygons->holders.begin(), ground.polygons->holders.end());
    findBoxes(ground);
  }

  OwnReals finish() {
    forEachCell(threads_, [&](Basins& basins, size_t cell) {
      takeHome(basins, cell);
      isDivided_[cell] = basins.findBasin() ? 1 : 0;
      basins.writeReach(reach_);
    });
    forEachCell(threads_, [&](Basins& /*basins*/, size_t cell) { measureDivides(ground_, reach_, cell); });
    // As on a chessboard, no square changes while one beside it looks. Polygons go one by one.
    for (int turn = 0; turn < 2 * kRounds; turn++) {
      forEachCell(ground_.polygons ? 1 : threads_, [&](Basins& basins, size_t cell) {
        const size_t colour = ground_.polygons ? cell : ground_.column(cell) + ground_.row(cell);
        if (isDivided_[cell] != 0 && (colour + turn) % 2 == 0) admit(basins, cell);
      });
    }
    if (ground_.polygons) findBoxes(ground_);
    forEachCell(threads_, [&](Basins& basins, size_t cell) {
      if (isDivided_[cell] == 0 && !hasAdopted(cell)) return;
      basins.takeOwned(cell);
      basins.findBasin();
      basins.writeReach(reach_);
    });
    return std::move(reach_);
  }

 private:
  template <class Task>
  void forEachCell(int threads, const Task& task) const {
    spatial::inChunks(isDivided_.size(), kCellsAtOnce, threads, [&](size_t from, size_t to) {
      Basins basins(ground_);
      for (size_t cell = from; cell < to; cell++) task(basins, cell);
    });
  }

  bool hasAdopted(size_t cell) const {
    bool has = false;
    ground_.forEachPixel(cell, [&](Pixel pixel) { has = has || ground_.isAdopted(pixel); });
    return has;
  }
  void takeHome(Basins& basins, size_t cell) const {
    basins.take(ground_.boxOf(cell),
                [&](Pixel pixel) { return !ground_.polygons || homes_[ground_.placeOf(pixel)] == cell; });
  }

  void admit(Basins& basins, size_t cell) const {
    takeHome(basins, cell);
    const Box own = ground_.boxOf(cell);
    const auto isNear = [&](size_t other) {
      if (ground_.polygons)
        return touch(own.columns, ground_.boxOf(other).columns) && touch(own.rows, ground_.boxOf(other).rows);
      return std::abs(ground_.column(other) - ground_.column(cell)) <= 1 &&
             std::abs(ground_.row(other) - ground_.row(cell)) <= 1;
    };
    basins.admitNeighbours(cell, reach_, isNear, [&](Pixel pixel, uint32_t owner) {
      int way = owner == cell ? 0 : 1;
      if (ground_.polygons) {
        ground_.polygons->holders[ground_.placeOf(pixel)] = owner;
      } else {
        way = ground_.column(owner) - ground_.column(cell) + 3 * (ground_.row(owner) - ground_.row(cell));
      }
      uint8_t& code = ground_.codes[ground_.placeOf(pixel)];
      code = static_cast<uint8_t>((code & ~kOwnerBits) | (kOwnPixel + way));
    });
  }

  const Ground& ground_;
  int threads_;
  OwnReals reach_;
  std::vector<uint8_t> isDivided_;
  std::vector<uint32_t> homes_;  // by pixel, among polygons
};

}  // namespace

OwnReals shareOutPixels(const Ground& ground, int threads) { return Sharing(ground, threads).finish(); }

void findDivided(const Ground& ground, std::span<uint8_t> areDivided, int threads) {
  spatial::inChunks(areDivided.size(), kCellsAtOnce, threads, [&](size_t from, size_t to) {
    Basins basins(ground);
    for (size_t cell = from; cell < to; cell++) {
      if (areDivided[cell] == 0) continue;
      basins.take(ground.boxOf(cell), [](Pixel /*pixel*/) { return true; });
      areDivided[cell] = basins.findBasin() ? 1 : 0;
    }
  });
}

double hiddenIn(const Ground& ground, const RealArray& reach, size_t cell) {
  double lowest = INFINITY;
  ground.forEachPixel(cell, [&](Pixel pixel) {
    const double bed = ground.pixelBed[ground.placeOf(pixel)];
    if (reach[ground.placeOf(pixel)] - bed > kLeastRidge) lowest = std::min(lowest, bed);
  });
  return lowest;
}

}  // namespace freshet::flood::subgrid
