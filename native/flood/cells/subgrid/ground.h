#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "flood/cells/raster/activity.h"
#include "flood/cells/subgrid/layout.h"
#include "flood/cells/subgrid/polygons.h"

namespace freshet::flood::subgrid {

// The code of a pixel. Among squares, its owner is the one that it lies in or one of the eight around,
// counted from the south-west. A weir or the like may stand on its west and its south face, or they may be
// bypasses.
constexpr uint8_t kOwnerBits = 15, kOwnPixel = 4, kCutWest = 16, kCutSouth = 32, kBypassWest = 64,
                  kBypassSouth = 128;

struct Pixel {
  int i = 0, j = 0;
};

// A face as it parts the pixels that lie in its two cells, whoever owns them. Lengths are in metres.
struct Divide {
  float whole;  // of all of those pairs
  float open;   // of those that water can get to
  float ridge;  // the mean level at which it gets to those that lie behind a ridge, or else NaN
};

// Cells that know the ground inside them: squares of `factor` × `factor` pixels, or else polygons. All arrays
// are the caller's.
struct Ground {
  Lattice pixels, cells;
  int factor = 1;
  std::shared_ptr<const Polygons> polygons;
  RealArray pixelBed;
  std::span<uint8_t> codes;
  std::span<Divide> divides;
  RealArray bed;     // the lowest pixel of each cell
  RealArray tables;  // by strip of the sweep and row, or by tile; then by plane and cell

  // The last square of a row or column takes up a remainder, or is itself at least half a cell.
  static Lattice cellsOver(const Lattice& pixels, int factor) {
    const auto over = [&](int count) { return std::max((count + factor / 2) / factor, 1); };
    return {over(pixels.nx), over(pixels.ny), pixels.dx * factor, pixels.dy * factor};
  }
  int column(size_t cell) const { return static_cast<int>(cell % cells.nx); }
  int row(size_t cell) const { return static_cast<int>(cell / cells.nx); }
  Range columnsIn(int i) const { return {i * factor, i + 1 == cells.nx ? pixels.nx : (i + 1) * factor}; }
  Range rowsIn(int j) const { return {j * factor, j + 1 == cells.ny ? pixels.ny : (j + 1) * factor}; }

  // The pixels.

  size_t placeOf(Pixel pixel) const { return pixel.i + static_cast<size_t>(pixel.j) * pixels.nx; }
  Pixel pixelAt(size_t place) const {
    return {static_cast<int>(place % pixels.nx), static_cast<int>(place / pixels.nx)};
  }
  bool holds(Pixel pixel) const {
    return pixel.i >= 0 && pixel.i < pixels.nx && pixel.j >= 0 && pixel.j < pixels.ny;
  }
  bool isGround(Pixel pixel) const { return holds(pixel) && !std::isnan(pixelBed[placeOf(pixel)]); }
  static Pixel beside(Pixel pixel, Side side) {
    const int step = outwardSign(side);
    return facesEastOrWest(side) ? Pixel{pixel.i + step, pixel.j} : Pixel{pixel.i, pixel.j + step};
  }
  // Whether there is ground beside a pixel, and nothing stands between.
  bool joins(Pixel pixel, Side side) const {
    const Pixel next = beside(pixel, side);
    return isGround(next) && (codes[placeOf(outwardSign(side) > 0 ? next : pixel)] &
                              (facesEastOrWest(side) ? kCutWest : kCutSouth)) == 0;
  }
  bool joinsAll(Pixel pixel) const {
    return std::ranges::all_of(kSides, [&](Side side) { return joins(pixel, side); });
  }

  // Their owners.

  // By another cell than that which it lies in.
  bool isAdopted(Pixel pixel) const { return (codes[placeOf(pixel)] & kOwnerBits) != kOwnPixel; }
  size_t ownerOf(Pixel pixel) const {
    if (polygons) return std::min<size_t>(polygons->holders[placeOf(pixel)], bed.size() - 1);
    const int code = codes[placeOf(pixel)] & kOwnerBits;
    const int i = std::clamp(std::min(pixel.i / factor, cells.nx - 1) + code % 3 - 1, 0, cells.nx - 1);
    const int j = std::clamp(std::min(pixel.j / factor, cells.ny - 1) + code / 3 - 1, 0, cells.ny - 1);
    return i + static_cast<size_t>(j) * cells.nx;
  }
  // Of a square, the pixels that lie in it. Of a polygon, what its `boxes` say.
  Box boxOf(size_t cell) const;
  // Calls visit(pixel) for the ground that a cell owns.
  template <class Visit>
  void forEachPixel(size_t cell, const Visit& visit) const {
    if (polygons) return forEachIn(boxOf(cell), polygons->holders, UINT32_MAX, cell, visit);
    const int ownI = column(cell), ownJ = row(cell);
    for (int code = 0; code < 9; code++) {
      const int homeI = ownI + 1 - code % 3, homeJ = ownJ + 1 - code / 3;
      if (homeI >= 0 && homeJ >= 0 && homeI < cells.nx && homeJ < cells.ny)
        forEachIn({columnsIn(homeI), rowsIn(homeJ)}, codes, kOwnerBits, code, visit);
    }
  }

  // The shapes of the cells, in pixels.

  Vector centreOf(size_t cell) const {
    return polygons ? polygons->centres[cell]
                    : Vector{(column(cell) + 0.5) * factor, (row(cell) + 0.5) * factor};
  }
  Vector sizeOf(size_t cell) const {
    return polygons ? polygons->sizes[cell] : Vector{1.0 * factor, 1.0 * factor};
  }
  // From the centre of a cell, over its size.
  Vector offsetOf(Pixel pixel, size_t cell) const {
    const Vector centre = centreOf(cell), size = sizeOf(cell);
    return {(pixel.i + 0.5 - centre[0]) / size[0], (pixel.j + 0.5 - centre[1]) / size[1]};
  }
  // Of a cell's area.
  double pixelShare(size_t cell) const {
    return polygons ? pixels.dx * pixels.dy / polygons->topology.areas[cell] : 1.0 / factor / factor;
  }
  int sidesOf(size_t cell) const { return polygons ? polygons->topology.sidesOf(cell) : 4; }
  // kNoCell at the edge of all.
  size_t beyond(size_t cell, int side) const;
  double lengthOf(size_t cell, int side) const {
    return polygons ? polygons->topology.edgeOf(cell, side).length
                    : faceLength(cells, static_cast<Side>(side));
  }
  size_t countDivides() const { return polygons ? polygons->topology.twins.size() : 2 * bed.size(); }
  // Of any side of a polygon, and of the west and south ones of a square.
  Divide& divideOf(size_t cell, int side) const {
    return divides[polygons ? polygons->topology.firstSides[cell] + side : 2 * cell + side / 2];
  }
  // The side of a cell that has the face of one of its pixels in its tables, or -1.
  int sideFor(size_t cell, size_t other, Side way) const;
  // How much of a side the face of a pixel stands for, in metres. Negative if it faces back.
  double lengthOfPair(size_t cell, int side, Side way) const {
    if (!polygons) return side == static_cast<int>(way) ? faceLength(pixels, way) : 0;
    const Topology::Edge edge = polygons->topology.edgeOf(cell, side);
    return outwardSign(way) * (facesEastOrWest(way) ? edge.normalX : edge.normalY) * faceLength(pixels, way);
  }

  // The tables.

  size_t tableSize() const;
  size_t rowStart(int strip, int row) const {
    return (static_cast<size_t>(strip) * cells.ny + row) * kPlanesOfSquare * kStripColumns;
  }
  // The entries of a plane follow each other for so many cells from one on, and the next plane's a stride on.
  size_t runFrom(size_t cell) const;
  size_t stride() const { return polygons ? kTileCells : kStripColumns; }
  size_t placeInTables(size_t cell) const {
    if (polygons) return polygons->tableStart(cell / kTileCells) + cell % kTileCells;
    const int strip = column(cell) / kOwnColumns;
    return rowStart(strip, row(cell)) + (column(cell) - stripOrigin(strip));
  }
  double entry(size_t cell, int plane) const { return tables[placeInTables(cell) + plane * stride()]; }
  void setEntries(size_t cell, int plane, std::span<const double> values) const;

  double greatestDepth(size_t cell, double depth) const;
  double meanDepth(size_t cell, double greatest) const;
  double wetShare(size_t cell, double depth) const;
  // Under a level surface.
  double drag(size_t cell, double depth) const;
  // The rise of the ground across a cell.
  Vector trendOf(size_t cell) const;
  // Of a polygon, in pixels. On a slope a little water stands in the lowest corner, so its level is that of a
  // place downhill of the centre: where a sheet of its volume would have it. That matters between cells of
  // different shapes.
  Vector shiftOf(size_t cell, double depth) const;
  // Per length, of a face between two cells, up to a level.
  double faceArea(size_t cell, int side, double level) const;

 private:
  template <class Code, class Visit>
  void forEachIn(Box box, std::span<Code> all, uint32_t mask, size_t code, const Visit& visit) const {
    const int from = box.columns.from, count = box.columns.to - from;
    for (int j = box.rows.from; j < box.rows.to && count > 0; j++) {
      const Code* line = &all[placeOf({from, j})];
      Code hits = 0;
      for (int k = 0; k < count; k++) hits |= static_cast<Code>(line[k] & mask) == static_cast<Code>(code);
      for (int k = 0; k < count && hits != 0; k++) {
        if ((line[k] & mask) == code && !std::isnan(pixelBed[placeOf({from + k, j})]))
          visit(Pixel{from + k, j});
      }
    }
  }
};

// For threads to share.
constexpr size_t kCellsAtOnce = 256;

}  // namespace freshet::flood::subgrid
