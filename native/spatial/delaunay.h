#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "spatial/places.h"

namespace freshet::spatial {

// The Delaunay triangulation of some points, by insertion (Bowyer 1981; Watson 1981) with exact predicates.
// Each edge of the hull has a ghost triangle outside it, so that every triangle has three neighbours.
class Delaunay {
 public:
  static constexpr uint32_t kGhost = UINT32_MAX;

  struct Triangle {
    // Indices of points, anticlockwise. A ghost has kGhost last, and the outside to the left of its edge.
    std::array<uint32_t, 3> corners;
    // The triangle across from each corner.
    std::array<uint32_t, 3> neighbours;

    bool isGhost() const { return corners[2] == kGhost; }
  };

  // Whether the predicates are exact at a point. Coordinates nearer to 0 than 1e-30 must first be flushed.
  static bool isInRange(const Point& point) { return std::abs(point[0]) < 1e30 && std::abs(point[1]) < 1e30; }
  static Point flushed(const Point& point);

  // Throws unless the points are in range. There are no triangles if all lie on one line.
  Delaunay(std::span<const double> x, std::span<const double> y);

  const std::vector<Point>& points() const { return points_; }
  const std::vector<Triangle>& triangles() const { return triangles_; }
  // Of the points at one position, the one that is a corner.
  uint32_t cornerFor(uint32_t point) const { return cornerFor_[point]; }

  // The triangle that holds a point, its edges included, or else a ghost whose edge the point is beyond.
  // The search walks from the triangle `start`.
  uint32_t locate(const Point& point, uint32_t start) const;

 private:
  // An edge of the hole that a new point makes, and the triangle that stays outside it.
  struct Rim {
    uint32_t from;
    uint32_t to;
    uint32_t outside;
  };

  // What insertions reuse.
  struct Hole {
    std::vector<uint32_t> triangles;
    std::vector<Rim> rim;
    // By triangle: the last point whose hole it was in.
    std::vector<uint32_t> takenBy;
    // By point, with the ghost last: the new triangle whose rim edge starts there.
    std::vector<uint32_t> startingAt;
  };

  bool begin(const std::vector<uint32_t>& order);
  bool circleHolds(const Triangle& triangle, const Point& point) const;
  // Returns a triangle at the point.
  uint32_t insert(uint32_t point, uint32_t start, Hole& hole);
  void dig(uint32_t point, uint32_t first, Hole& hole) const;
  void fill(uint32_t point, Hole& hole);

  std::vector<Point> points_;
  std::vector<uint32_t> cornerFor_;
  std::vector<Triangle> triangles_;
};

}  // namespace freshet::spatial
