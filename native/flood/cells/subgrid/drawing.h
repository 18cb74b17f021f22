#pragma once

// From the cells to their pixels.

#include "flood/cells/subgrid/ground.h"
#include "store/planes.h"

namespace freshet::flood::subgrid {

// The water of some cells as it lies on their pixels. In each cell it has a plane surface, which slopes as
// the levels of the cells that it joins do, and holds the cell's volume.
class Surface {
 public:
  // `depths` are means, or else the depths over the lowest pixels.
  Surface(const Ground& ground, const RealArray& depths, bool areMeans)
      : ground_(ground), depths_(depths), areMeans_(areMeans) {}

  void take(size_t cell);
  // Of the cell in hand.
  void writeTo(const store::Planes& planes) const;
  // Of a pixel that the cell in hand owns.
  double depthOn(Pixel pixel) const { return std::max(level_ - heightOf(pixel), 0.0); }
  // Of any pixel. It takes its owner in hand.
  double depthAt(size_t place) {
    take(ground_.ownerOf(ground_.pixelAt(place)));
    return depthOn(ground_.pixelAt(place));
  }

 private:
  double meanOf(size_t cell) const;
  double levelOf(size_t cell) const;
  double tiltAlong(bool alongX) const;
  double heightOf(Pixel pixel) const;
  double volume() const;

  const Ground& ground_;
  const RealArray& depths_;
  bool areMeans_;
  size_t cell_ = 0;
  Vector tilt_{};
  double level_ = 0, volume_ = 0;
  std::vector<double> heights_;
};

// The anchor of a cell is its centre.
void listOwners(const Ground& ground, std::span<uint32_t> owners, const store::Anchors& anchors, int threads);
// Of the cells in `only` or, if that is empty, of all.
void fitPlanes(const Ground& ground, const RealArray& depths, bool areMeans, std::span<const uint32_t> only,
               const store::Planes& planes, int threads);

}  // namespace freshet::flood::subgrid
