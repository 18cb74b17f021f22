#pragma once

#include <cstdint>

namespace freshet {

// The order is that of BOUNDARY_LAWS in lib/native.
enum class BoundaryLaw : uint8_t {
  Level,
  OutflowLevel,
  Depth,
  Discharge,
  UnitDischarge,
  Velocity,
  Froude,
  NormalDepth,
  Free,
  Wave,
};

// What one open face imposes during one step.
struct BoundaryCondition {
  BoundaryLaw law = BoundaryLaw::Free;
  // A level, a depth, a unit discharge or velocity inwards, a Froude number, or √slope / n.
  double value = 0;
  // Depth of a supercritical inflow; zero leaves it to the flow.
  double depth = 0;
  // Of the water that comes in: its velocity along the face over its velocity through it.
  double skew = 0;
  // Of a level or a depth: the share of the velocity head of water that comes in which counts as part of it.
  double headShare = 0;
  // Of a wave boundary, whose value is the still level: the height above that of the wave that comes in, and
  // the speed of waves through the face over that of long ones.
  double rise = 0, speedShare = 1;
  // The upward acceleration of the surface, if the boundary knows it and the pressure is not hydrostatic.
  double lift = 0;
};

// The water at the inner side of an open face.
struct Inside {
  double depth;
  double outward;  // velocity
  double along;    // velocity
  double bed;
  double drop;  // how far the bed would fall at the face if it went on as it came
};

// Per unit width. Normal momentum is less the hydrostatic thrust of the inner depth.
struct OutwardFlux {
  double mass;
  double normal;
  double along;
};

// Solves the half of a Riemann problem that lies inside the model.
OutwardFlux boundaryFlux(const BoundaryCondition& condition, const Inside& inside);

// The depth at which a unit discharge flows critically.
double criticalDepth(double unitDischarge);

}  // namespace freshet
