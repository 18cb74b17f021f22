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
  // Along one axis.
  struct Relief {
    double bed = 0, level = 0;  // limited slopes
    // Of the wet bed: its mean slope, the mean square of that, and its second derivative.
    double slope = 0, slopeSquared = 0, curvature = 0;
  };

  Relief reliefAlong(const Square& one, Side behind) const;
  double twistAt(const Square& one) const;
  double furtherFriction(size_t cell, Vector pulled, double tilt, double tiltAlong, double dt) const;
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
