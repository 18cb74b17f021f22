#pragma once

#include <cstdint>
#include <vector>

#include "core/series.h"
#include "flood/features/structures/barred_strips.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// A face with a cell of the model on either side. On a raster it is the west or south one of its cell. On
// subgrid terrain it is that of a pixel.
struct ThinFace {
  uint32_t cell = 0;
  uint32_t side = 0;
  Barrier barrier;
  double sign = 1;  // of flow into the pixel, for `ThinSetup::crossing`
};

struct ThinSetup {
  std::vector<ThinFace> faces;
  Series sill;                   // added to that of every face
  Series height;                 // likewise
  Crossing* crossing = nullptr;  // on subgrid terrain, where no section can follow it
};

// A weir, levee, gate or bridge along a staircase of faces: tells the sweep how each stands during a step.
class ThinStructure final : public Feature {
 public:
  ThinStructure(Block& cells, ThinSetup setup);

  // During the next step, a face's sill is a share of the way down to a level.
  void wear(size_t face, double level, double share) { worn_.push_back({face, level, share}); }

  // Between steps it stands as its series say, whatever came before: what spans a nest looks at it then.
  void survey(double time) override { stand(setup_.sill.at(time), setup_.height.at(time)); }
  void beforeSweep(double from, double to) override;
  void afterSweep(double dt) override {
    if (strips_) strips_->count(dt);
    survey(end_);
  }

 private:
  struct Wear {
    size_t face;
    double level;
    double share;
  };

  // A face that this rank holds. Its two marks follow each other.
  struct Held {
    size_t face, ahead, behind;
    uint32_t mark;
  };

  void stand(double sill, double height);

  Block& cells_;
  ThinSetup setup_;
  std::vector<Held> held_;
  std::optional<BarredStrips> strips_;  // in their place
  std::vector<Barrier> now_;
  std::vector<Wear> worn_;
  double end_ = 0;  // of the step in hand
};

}  // namespace freshet::flood
