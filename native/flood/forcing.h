#pragma once

#include <cmath>
#include <cstddef>

#include "core/stepping.h"
#include "flood/activity.h"
#include "flood/marks.h"
#include "flood/patch.h"
#include "hydraulics/constants.h"

namespace freshet::flood {

// Of the sum of the Courant numbers along x and y.
constexpr double kCourant = 0.9;

// The longest step in which water that rises from `depth` at `speed` sends no wave further than a cell.
inline double stepWhileRising(const Patch& patch, double depth, double speed) {
  if (!(speed > 0)) return INFINITY;
  const double reach = kCourant / (1 / patch.dx + 1 / patch.dy);
  const double fromDry = std::cbrt(reach * reach / (kGravity * speed));
  const double longest = std::min(fromDry, reach / std::sqrt(kGravity * depth));
  return reach / std::sqrt(kGravity * (depth + speed * longest));
}

// Something that acts on a short list of cells or faces beside the sweep.
class Forcing {
 public:
  virtual ~Forcing() = default;

  // Judged by the strongest that it gets between the two times.
  virtual StepLimit limit(double from, double to) = 0;
  virtual void beforeSweep(double from, double to, Activity& activity) = 0;
  virtual void afterSweep(double /*dt*/) {}
};

}  // namespace freshet::flood
