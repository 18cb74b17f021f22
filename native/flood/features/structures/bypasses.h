#pragma once

#include "flood/cells/subgrid/bypasses.h"
#include "flood/cells/subgrid/terrain.h"
#include "flood/features/structures/barred_strips.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// The bypasses of subgrid terrain: strips with nothing on them.
class Bypasses final : public Feature {
 public:
  explicit Bypasses(Block& cells) : strips_(cells, nullptr) {
    const subgrid::Ground& ground = cells.terrain->ground;
    for (size_t place = 0; place < ground.codes.size(); place++) {
      if (ground.codes[place] < subgrid::kBypassWest) continue;
      for (const Side side : {Side::West, Side::South}) {
        const subgrid::Pixel pixel = ground.pixelAt(place);
        if ((ground.codes[place] & subgrid::bitOfBypass(side)) != 0 && ground.isGround(pixel) &&
            ground.joins(pixel, side))
          strips_.add(place, side, 1, nullptr);
      }
    }
    strips_.mark();
  }

  void beforeSweep(double from, double to) override { strips_.offer(to - from); }
  void afterSweep(double dt) override { strips_.count(dt); }

 private:
  BarredStrips strips_;
};

}  // namespace freshet::flood
