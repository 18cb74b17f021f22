#pragma once

#include <vector>

#include "flood/cells/faces.h"
#include "flood/features/moving/cover.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// It floats if it has a draught. Otherwise it is solid from the ground to its top.
struct Outline {
  Path path;
  Rings rings;
  double draught = 0;
  double top = 0;
};

// Lives in the caller's memory, laid out as OUTLINE_RECORD in lib/native.
struct OutlineRecord {
  double isPlaced = 0;
  double isAground = 0, agroundTime = 0, agroundCell = 0;  // of the first hull that was
};

struct MovingOutlinesSetup {
  std::vector<Outline> outlines;
  RealArray ground;  // the bed as it would be without them
  OutlineRecord* record = nullptr;
};

// Ships and gates, as ground that moves over a raster.
//
// A hull presses on the water as hard as the water that it displaces, which to a long wave is the same as a
// bed that lies higher by its draught. A solid outline fills a cell's share of the water's depth. What its
// edge pushes out of a cell goes to those beside it at once, and what it makes room for comes from them: left
// to the sweep, a cell that is nearly full would need ever shorter steps.
class MovingOutlines final : public Feature {
 public:
  // At the start they take the place of the water that they stand in.
  MovingOutlines(Block& cells, const Lattice& lattice, MovingOutlinesSetup setup);

  Traits traits() const override { return {.movesGround = true}; }
  StepLimit limit(double from, double to) override;
  void beforeSweep(double from, double to) override;

 private:
  struct Covered {
    size_t cell = 0;
    double solid = 0;    // its share that is
    double draught = 0;  // the mean over it
    size_t outline = 0;  // the highest of the solid ones
  };
  // All of them at one time.
  struct Footprint {
    std::vector<Pose> poses;
    std::vector<Covered> cells;  // in order

    Covered at(size_t cell) const;
  };
  // Of one cell in one step.
  struct Move {
    size_t cell;
    double bed;
    double level = 0;
    double excess = 0;  // depth that it has no room for; negative if it lacks some
    Vector velocity{};
  };

  std::vector<Pose> posesAt(double time) const;
  Footprint footprintOf(std::vector<Pose> poses) const;
  double bedUnder(const Covered& covered, double level) const;
  void place();
  template <class Visit>
  void forEachNeighbour(size_t cell, const Visit& visit) const;
  Move moveOf(const Covered& before, const Covered& after, double dt) const;
  void displace(const Move& move) const;
  void noteAground(double time) const;

  Block& cells_;
  Lattice lattice_;
  Faces faces_;
  MovingOutlinesSetup setup_;
  Footprint last_, next_;
};

}  // namespace freshet::flood
