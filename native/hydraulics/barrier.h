#pragma once

#include <cmath>

#include "hydraulics/piers.h"
#include "hydraulics/structure.h"

namespace freshet {

// A weir, gate or bridge that is thinner than a cell, as it stands on one face during one step.
struct Barrier {
  Structure opening;            // per metre of its line
  double top = INFINITY;        // above which a gate or a deck is overtopped, as a weir
  double topCoefficient = 0;    // Cd of that weir
  bool spansChannel = true;     // or else it is narrower than its faces, and the water beside it stands still
  double cosine = 1, sine = 0;  // the line's normal: through the face, and along it
  Piers piers = {};
};

// The water on one side of a face.
struct Bank {
  double level;
  double depth;
  double normal;  // velocity from left to right
  double along;
};

// As Flux in riemann.h.
struct FaceFlux {
  double mass = 0;
  double behind = 0;
  double ahead = 0;
  double along = 0;
};

// The momentum that a wall takes from water that runs against it, less the thrust of its depth.
double thrustOnWall(double depth, double towards);
// Of a face with nothing on it.
FaceFlux unhinderedFlux(const Bank& left, const Bank& right);

// `open` is the flux that the face would have without the barrier. `rise` is how far more unit discharge
// would move either level, if not as far as a wave does.
FaceFlux barrierFlux(const Barrier& barrier, const Bank& left, const Bank& right, const FaceFlux& open,
                     double rise = 0);

}  // namespace freshet
