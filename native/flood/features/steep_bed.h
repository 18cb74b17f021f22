#pragma once

#include <vector>

#include "flood/cells/faces.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// Lives in the caller's memory, laid out as SUCTION in lib/native: the lowest pressure so far, if under zero.
struct Suction {
  double head = 0, cell = 0;
};

struct SteepBedSetup {
  RealArray pressure;  // on the bed, in metres of water
  Suction* suction = nullptr;
};

// Water that runs along a steep and curved bed, on a raster. Depth stays vertical and velocity horizontal.
// With η the level and κ = u·∇∇z·u the upward acceleration of water that follows the bed,
//
//   Du/Dt = -(g + κ) ∇η / (1 + ∇z·∇η) - friction
//
// Under a surface that is parallel to a bed of angle θ, that is g sin θ along the bed and g cos θ + U² / R
// across it. A level surface feels plain gravity, however steep its banks. Friction goes by the speed along
// the bed and the depth normal to it. The sweep gets what this adds to its own equation, as an acceleration.
class SteepBed final : public Feature {
 public:
  SteepBed(Block& cells, const Lattice& lattice, const SteepBedSetup& setup);

  Traits traits() const override { return {.isRestless = true}; }
  void survey(double time) override;
  void beforeSweep(double from, double to) override { findPushes(to - from); }
  void shape(Step& step) override { step.forces.add({{pushX_.view()}, {pushY_.view()}}); }

 private:
  // The limited slopes along one axis.
  struct Incline {
    double bed = 0, level = 0;
  };
  // Of the wet bed along one axis: the mean of the slopes to either side, that of their squares, and their
  // difference.
  struct Curve {
    double slope = 0, slopeSquared = 0, bend = 0;
  };
  // κ / (1 + |∇z|²).
  struct Lift {
    double whole = 0;
    double smooth = 0;  // without kinks: by this the water is heavier
    double turning =
        0;  // what it takes from the horizontal speed, so that the whole is kept even over a kink
  };

  bool isFollowed(size_t cell, const Face& face) const;
  Incline inclineAlong(const Square& one, Side behind) const;
  Curve curveAlong(const Square& one, Side behind) const;
  double roughnessAlong(const Square& one, Side behind, double bend) const;
  double twistAt(const Square& one) const;
  double furtherFriction(size_t cell, Vector pulled, double tilt, double tiltAlong, double dt) const;
  double mostGain(const Square& one, Vector u, double tilt) const;
  Lift liftIn(const Square& one, Vector u, double follows) const;
  // Returns the pressure.
  double findPush(const Square& one, double dt) const;
  void findPushes(double dt);

  Block& cells_;
  Lattice lattice_;
  Faces faces_;
  SteepBedSetup setup_;
  OwnReals pushX_, pushY_;
  std::vector<Suction> lowest_;  // by thread
};

}  // namespace freshet::flood
