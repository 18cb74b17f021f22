#pragma once

#include <set>
#include <vector>

#include "flood/cells/faces.h"
#include "flood/cells/subgrid/terrain.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// Manning's friction on the wetted height of the walls, in the cells beside them.
class WallFriction final : public Feature {
 public:
  WallFriction(Block& cells, double roughness) : cells_(cells), roughness_(roughness) {
    cells.terrain != nullptr ? findPixels() : findCells();
  }

  void beforeSweep(double from, double to) override {
    for (const auto [cell, place, factor] : beside_) {
      if (!cells_.isWet(cell)) continue;
      const double depth = cells_.depth[cell];
      const double wetted = cells_.greatestDepth(cell) - (cells_.groundAt(place) - cells_.bed[cell]);
      if (!(wetted > 0)) continue;
      // Water that moves is awake already.
      const double kept = 1 / (1 + (to - from) * factor * (wetted / depth) * cells_.discharge(cell) /
                                       (depth * std::cbrt(wetted)));
      cells_.qx.set(cell, kept * cells_.qx[cell]);
      cells_.qy.set(cell, kept * cells_.qy[cell]);
    }
  }

 private:
  struct Beside {
    size_t cell, place;
    double factor;  // g n² × the length of wall per area
  };

  // A corner of a staircase stands for its diagonal.
  void add(size_t cell, size_t place, double alongX, double alongY) {
    const double length = std::hypot(alongX, alongY);
    if (length > 0)
      beside_.push_back({cell, place, kGravity * roughness_ * roughness_ * length / cells_.areaOf(cell)});
  }

  void findCells() {
    const Faces faces(cells_);
    for (size_t cell = 0; cell < cells_.count(); cell++) {
      if (cells_.isWall(cell)) continue;
      double alongX = 0, alongY = 0;
      faces.with(cell, [&](const auto& one) {
        one.forEachFace([&](const Face& face) {
          if (face.kind != FaceKind::Wall) return;
          alongX += face.length * std::abs(face.outY);
          alongY += face.length * std::abs(face.outX);
        });
      });
      add(cell, cell, alongX, alongY);
    }
  }

  void findPixels() {
    const subgrid::Ground& ground = cells_.terrain->ground;
    std::set<std::pair<size_t, Side>> open;
    for (const Mark& mark : cells_.marks) {
      if (mark.strip) open.emplace(mark.strip->place, sideOf(mark));
    }
    for (size_t cell = 0; cell < cells_.count(); cell++) {
      ground.forEachPixel(cell, [&](subgrid::Pixel pixel) {
        Vector along{};
        for (const Side side : kSides) {
          if (!ground.isGround(subgrid::Ground::beside(pixel, side)) &&
              !open.contains({ground.placeOf(pixel), side}))
            along[facesEastOrWest(side) ? 1 : 0] += faceLength(ground.pixels, side);
        }
        add(cell, ground.placeOf(pixel), along[0], along[1]);
      });
    }
  }

  Block& cells_;
  double roughness_;
  std::vector<Beside> beside_;
};

}  // namespace freshet::flood
