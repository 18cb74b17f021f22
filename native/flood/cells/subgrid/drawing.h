#pragma once

// From the cells to their pixels.

#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

// A `Fitted` of lib/native.
struct Fitted {
  RealArray level, slopeX, slopeY, depth;
};

// The water of some cells as it lies on their pixels. In each cell it has a plane surface, which slopes as
// the levels of the cells that it joins do, and holds the cell's volume.
class Surface {
 public:
  // `depths` are means, or else the depths over the lowest pixels.
  Surface(const Ground& ground, const RealArray& depths, bool areMeans)
      : ground_(ground), depths_(depths), areMeans_(areMeans) {}

  void take(size_t cell);
  // Of the cell in hand.
  void writeTo(const Fitted& fitted) const;
  // Depth, qx, qy and bed of any pixel, as they are drawn. It takes the pixel's owner in hand.
  std::array<double, 4> readingAt(size_t place, const RealArray& qx, const RealArray& qy);

 private:
  struct Joined {
    Vector offset;  // over the size of the cell in hand
    double rise;
  };

  double meanOf(size_t cell) const;
  double levelOf(size_t cell) const;
  size_t listJoined(std::array<Joined, kMostSides>& joined) const;
  Vector wayTo(size_t other) const;
  Vector findTilt() const;
  double heightOf(Pixel pixel, double bed) const;

  const Ground& ground_;
  const RealArray& depths_;
  bool areMeans_;
  size_t cell_ = 0;
  Vector centre_{}, slope_{};
  double level_ = 0, volume_ = 0;
  std::vector<double> heights_;
};

// The anchor of a cell is its centre.
void listAnchors(const Ground& ground, const RealArray& x, const RealArray& y);
void listOwners(const Ground& ground, Range rows, std::span<uint32_t> owners);
// Of the cells in `only` or, if that is empty, of all.
void fitPlanes(const Ground& ground, const RealArray& depths, bool areMeans, std::span<const uint32_t> only,
               const Fitted& fitted, int threads);

}  // namespace freshet::flood::subgrid
