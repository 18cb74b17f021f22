#include "hydraulics/culvert.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/root.h"
#include "hydraulics/barrel_shape.h"
#include "hydraulics/constants.h"

namespace freshet {
namespace {

// Also for a barrel of no length, which has no slope.
constexpr double kShortestBarrel = 1e-3;

struct Barrel {
  double area;
  double perimeter;
  double manning;

  double resistance() const {
    const double radius = area / perimeter;
    return manning * manning / (area * area * radius * std::cbrt(radius));
  }
};

Barrel barrelAt(const Structure& culvert, double depth) {
  const double width = culvert.width, height = culvert.height, n = culvert.roughness;
  if (culvert.shape != nullptr) {
    const Layer& layer = culvert.shape->layerAt(depth);
    return {layer.areaAt(depth), layer.perimeterAt(depth), layer.manningAt(depth)};
  }
  if (culvert.law == StructureLaw::BoxCulvert)
    return depth < height ? Barrel{width * depth, width + 2 * depth, n}
                          : Barrel{width * height, 2 * (width + height), n};
  const double share = std::min(depth / height, 1.0);
  const double half = 2 * std::asin(std::sqrt(share));
  const double segment = share < 1e-6 ? 2.0 / 3 * half * half * half
                                      : half - 2 * (1 - 2 * share) * std::sqrt(share * (1 - share));
  return {height * height / 4 * segment, height * half, n};
}

// From table A.1 of HDS-5, each with the entrance loss of its kind of inlet.
struct InletConstants {
  double loss, k, m, c, y;
};

// A groove end in a headwall, a square edge in a headwall, and a thin edge that projects.
constexpr std::array<InletConstants, 3> kPipeInlets{
    {{0.2, 0.0018, 2, 0.0292, 0.74}, {0.5, 0.0098, 2, 0.0398, 0.67}, {0.9, 0.034, 1.5, 0.0553, 0.54}}};
// Wingwalls that flare by 30° to 75°, by 90° or 15°, and not at all.
constexpr std::array<InletConstants, 3> kBoxInlets{
    {{0.4, 0.026, 1, 0.0347, 0.81}, {0.5, 0.061, 0.75, 0.04, 0.8}, {0.7, 0.061, 0.75, 0.0423, 0.82}}};

Inlet inletWith(const std::array<InletConstants, 3>& inlets, double loss) {
  const InletConstants& a = inlets[1];
  const InletConstants& b = inlets[loss < a.loss ? 0 : 2];
  const double t = std::min((loss - a.loss) / (b.loss - a.loss), 1.0);
  return {std::lerp(a.k, b.k, t), std::lerp(a.m, b.m, t), std::lerp(a.c, b.c, t), std::lerp(a.y, b.y, t)};
}

}  // namespace

CulvertFlow::CulvertFlow(const Structure& culvert, double head, double tail, double fall)
    : culvert_(culvert),
      head_(head),
      tail_(tail),
      fall_(fall),
      slope_(fall / std::max(culvert.length, kShortestBarrel)) {
  const Barrel full = barrelAt(culvert, culvert.height);
  fullArea_ = full.area;
  fullResistance_ = full.resistance();
  // Critical flow, then an orifice, which contracts less behind a smooth edge. The slope's term in HDS-5
  // would take a steep barrel beyond both.
  const double contraction = 0.6 + 0.4 * std::max(0.5 - culvert.coefficient, 0.0);
  const double critical = (isBox() ? 2.0 / 3 : 0.73) * head;
  most_ = std::min(barrelAt(culvert, critical).area, contraction * fullArea_) *
          std::sqrt(2 * kGravity * (head - std::min(critical, 0.6 * culvert.height)));
  // An inlet that is named has its own constants, which may let more through.
  if (culvert.inlet != nullptr)
    most_ = barrelAt(culvert, critical).area *
            std::sqrt(2 * kGravity * (head - std::min(critical, 0.6 * culvert.height)));
}

// For a pipe it is a fit, within 2 %. The energy is least there, and so hardly feels that.
double CulvertFlow::criticalDepth(double q) const {
  const double height = culvert_.height;
  if (culvert_.shape != nullptr) return culvert_.shape->criticalDepth(q);
  if (isBox()) return std::min(std::cbrt(q * q / (kGravity * culvert_.width * culvert_.width)), height);
  const double slowness = kGravity * height * height * height * height * height / (q * q);
  return height * std::pow(1 + 0.77 * slowness * slowness * slowness, -0.085);
}

// A barrel that is nearly full would convey more than a full one, but the first wave seals it. So it never
// does, and a rising tailwater never raises the discharge.
CulvertFlow::Station CulvertFlow::stationAt(double depth, double q) const {
  const Barrel barrel = barrelAt(culvert_, depth);
  const double speed = q / barrel.area;
  return {depth, speed * speed / (2 * kGravity), q * q * std::max(barrel.resistance(), fullResistance_)};
}

// The backwater curve from the outlet, in steps of depth. Within a step the energy's gradient is taken as
// linear in the energy, which can be integrated exactly, also where the curve tends to normal depth.
double CulvertFlow::depthAtInlet(double q, const Station& critical) const {
  constexpr int kSteps = 12;
  const double height = culvert_.height;
  double rest = std::max(culvert_.length, kShortestBarrel);
  Station here = tail_ > critical.depth ? stationAt(tail_, q) : critical;
  double gradient = here.frictionSlope - slope_;
  if (here.depth >= height) {
    if (here.depth + gradient * rest >= height) return here.depth + gradient * rest;
    rest -= (height - here.depth) / gradient;
    here.depth = height;
  }
  const double end = gradient > 0 ? std::max(std::min(height, head_), here.depth) : critical.depth;
  const double ratio = std::pow(end / here.depth, 1.0 / kSteps);
  for (int step = 1; step <= kSteps && ratio != 1 && gradient != 0; step++) {
    const Station next = stationAt(step == kSteps ? end : here.depth * ratio, q);
    // The length of the step if the gradient stayed as it is, and the share by which that changes.
    const double span = std::max((next.energy() - here.energy()) / gradient, 1e-12);
    const double change = std::min((next.frictionSlope - here.frictionSlope) / gradient, -1e-12);
    const double share = std::expm1(change * rest / span) / change;
    if (share <= 1 || change <= -1) return std::lerp(here.depth, next.depth, share);
    rest -= span * std::log1p(change) / change;
    here = next;
    gradient = here.frictionSlope - slope_;
  }
  return here.depth + std::max(gradient, 0.0) * rest;
}

// Equations A.1 or A.2, and A.3 of HDS-5, and a straight line between them.
double CulvertFlow::inletControl(double q, const Station& critical) const {
  constexpr double kOpen = 3.5, kSubmerged = 4;
  const double height = culvert_.height;
  const Inlet inlet = culvert_.inlet != nullptr
                          ? *culvert_.inlet
                          : inletWith(isBox() ? kBoxInlets : kPipeInlets, culvert_.coefficient);
  const double x = 1.811 * q / (fullArea_ * std::sqrt(height));
  const auto open = [&](double at, const Station& station) {
    // The second form has no term for the slope.
    return (inlet.isSecondForm ? -inlet.slope * slope_ : station.energy() / height) +
           inlet.k * std::pow(at, inlet.m);
  };
  const auto submerged = [&](double at) { return inlet.c * at * at + inlet.y; };
  const auto between = [&] {
    const double last = q * kOpen / x;
    return std::lerp(open(kOpen, stationAt(criticalDepth(last), last)), submerged(kSubmerged),
                     (x - kOpen) / (kSubmerged - kOpen));
  };
  const double ratio = x <= kOpen ? open(x, critical) : x < kSubmerged ? between() : submerged(x);
  return height * (ratio + inlet.slope * slope_);
}

// The energy at the inlet, and the entrance loss. That fades out where a steep barrel leaves the control to
// its inlet.
double CulvertFlow::outletControl(double q, const Station& critical) const {
  const double loss = culvert_.coefficient;
  const double steepness =
      slope_ > critical.frictionSlope ? std::min(4 * (slope_ / critical.frictionSlope - 1), 1.0) : 0;
  // At this depth the two add up to the least.
  const double least = criticalDepth(q * std::sqrt(1 + loss * (1 - steepness)));
  const Station inlet = stationAt(std::max(depthAtInlet(q, critical), least), q);
  const double nearness = least / inlet.depth;
  return inlet.energy() + loss * (1 - steepness * nearness * nearness * nearness) * inlet.velocityHead;
}

double CulvertFlow::surplus(double q) const {
  if (!(most_ > 0)) return -q;
  const double perHead = most_ / head_;
  // Less than this has no depth to speak of, and its powers would overflow.
  if (!(q > 1e-20)) return std::min(most_, perHead * (head_ - std::max(tail_ - fall_, 0.0)));
  const Station critical = stationAt(criticalDepth(q), q);
  return std::min(most_ - q,
                  perHead * (head_ - std::max(inletControl(q, critical), outletControl(q, critical))));
}

// The losses go nearly with the square of the discharge, so the search is for that.
double CulvertFlow::discharge() const {
  if (!(most_ > 0)) return 0;
  const auto excess = [&](double square) {
    const double left = surplus(std::sqrt(square));
    return std::abs(left) < 1e-13 * most_ ? 0 : left;
  };
  return std::sqrt(findRoot(excess, 0.0, most_ * most_, 1e-12));
}

}  // namespace freshet
