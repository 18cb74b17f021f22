#include "hydraulics/boundary_flux.h"

#include "core/simd/scalar.h"
#include "hydraulics/riemann.h"

namespace freshet {
namespace {

// The water on the face itself.
struct State {
  double depth;
  double outward;
};

double celerity(double depth) { return std::sqrt(kGravity * depth); }
double depthOf(double celerity) { return celerity * celerity / kGravity; }

// u + 2c, which the outgoing wave carries to the face.
double invariant(const State& inner) { return inner.outward + 2 * celerity(inner.depth); }

bool isSupercritical(const State& inner) { return inner.outward > celerity(inner.depth); }

// The most that the water inside can deliver.
State freeFall(const State& inner) {
  if (isSupercritical(inner)) return inner;
  const double c = std::max(invariant(inner), 0.0) / 3;
  return {depthOf(c), c};
}

// The velocity behind a bore that runs inwards and raises the water to a depth.
double behindBore(const State& inner, double depth) {
  return inner.outward - (depth - inner.depth) * std::sqrt(0.5 * kGravity * (1 / depth + 1 / inner.depth));
}

// The invariant holds across a rarefaction, and nearly across a weak bore. A fast film that runs into the
// face it would pile up metres high. So a `guess` from the invariant that stands well above the inner water
// is lowered, but not below `least`, until the bore gives the velocity that the face asks for at that depth.
template <class OutwardAt>
State allowForBore(const State& inner, double least, double guess, const OutwardAt& outwardAt) {
  double low = std::max(least, inner.depth);
  double high = inner.depth > 0 ? guess : least;
  if (high > 1.01 * inner.depth) {
    for (int step = 0; step < 40 && low < high; step++) {
      const double depth = std::sqrt(low * high);
      (behindBore(inner, depth) > outwardAt(depth) ? low : high) = depth;
    }
  }
  return {high, outwardAt(high)};
}

State withVelocity(const State& inner, double outward) {
  const State most = freeFall(inner);
  if (outward > 0 && outward >= most.outward) return most;
  const double guess = depthOf(std::max(invariant(inner) - outward, 0.0) / 2);
  return allowForBore(inner, 0, guess, [&](double /*depth*/) { return outward; });
}

State withDepth(const State& inner, double depth) {
  const double c = celerity(depth);
  if (depth <= inner.depth) {
    const double outward = invariant(inner) - 2 * c;
    return isSupercritical(inner) || outward > c ? freeFall(inner) : State{depth, std::max(outward, -c)};
  }
  if (inner.depth <= kDryDepth) return {depth, -c};
  // A bore runs inwards, unless the flow sweeps it out.
  const double outward = behindBore(inner, depth);
  return depth * outward > inner.depth * inner.outward ? inner : State{depth, std::max(outward, -c)};
}

// The subcritical root of 2c - g q / c² = invariant, for q inwards. As a cubic in c it is convex from
// there upwards, so Newton's method descends on it from above.
State withDischarge(const State& inner, double inward) {
  if (inward == 0) return withVelocity(inner, 0);
  const State most = freeFall(inner);
  if (-inward >= most.depth * most.outward) return most;
  const double target = invariant(inner);
  const double critical = std::cbrt(kGravity * std::abs(inward));
  double c = critical;
  if (target > critical) {
    c = 0.5 * (target + (inward > 0 ? critical : 0));
    for (int step = 0; step < 50; step++) {
      const double change = (c * c * (2 * c - target) - kGravity * inward) / (c * (6 * c - 2 * target));
      if (!(change > 1e-14 * c)) break;
      c -= change;
    }
  }
  return allowForBore(inner, depthOf(critical), depthOf(c), [&](double depth) { return -inward / depth; });
}

// A given depth holds while the inflow is supercritical and not drowned by the water inside.
State withDischargeAndDepth(const State& inner, double inward, double depth) {
  const State drowned = withDischarge(inner, inward);
  if (inward <= 0 || depth <= 0 || depth >= criticalDepth(inward)) return drowned;
  const auto momentum = [&](double h) { return inward * inward / h + 0.5 * kGravity * h * h; };
  return momentum(depth) >= momentum(drowned.depth) ? State{depth, -inward / depth} : drowned;
}

State withFroude(const State& inner, double froude) {
  if (isSupercritical(inner) && froude * celerity(inner.depth) >= inner.outward) return inner;
  const double held = std::min(froude, 1.0);
  const double guess = depthOf(std::max(invariant(inner), 0.0) / (2 + held));
  const State face = allowForBore(inner, 0, guess, [&](double depth) { return held * celerity(depth); });
  const bool sweptOut = isSupercritical(inner) && face.depth * face.outward > inner.depth * inner.outward;
  return sweptOut ? inner : face;
}

// Manning's Froude number goes with the sixth root of depth, so a few substitutions settle it.
State withNormalDepth(const State& inner, double rootSlopeOverN) {
  State state = inner;
  for (int step = 0; step < 4; step++) {
    state = withFroude(inner, rootSlopeOverN * std::sqrt(std::cbrt(state.depth) / kGravity));
  }
  return state;
}

State withHead(const State& inner, double depth, double share) {
  const double inward = std::max(-inner.outward, 0.0);
  return withDepth(inner, depth - share * std::min(inward * inward / (2 * kGravity), depth / 3));
}

// A wave that runs into still water has u = 2 (c - c₀). So one that comes in and one that leaves make
// u = 2 (c - c₀) - 4 (c in - c₀) outwards, and short waves a share of that.
State withWave(const State& inner, double still, double rise, double share) {
  const double entering =
      share * (4 * celerity(std::max(still + rise, 0.0)) - 2 * celerity(std::max(still, 0.0)));
  const double c = (invariant(inner) + entering) / (2 + 2 * share);
  const double outward = invariant(inner) - 2 * c;
  if (isSupercritical(inner) || outward >= c) return freeFall(inner);
  if (outward > -c) return {depthOf(c), outward};
  const double critical = std::max(entering, 0.0) / (1 + 2 * share);
  return {depthOf(critical), -critical};
}

State stateOnFace(const BoundaryCondition& condition, const State& inner, double bed) {
  const double value = condition.value;
  switch (condition.law) {
    case BoundaryLaw::Level:
      return withHead(inner, std::max(value - bed, 0.0), condition.headShare);
    case BoundaryLaw::OutflowLevel: {
      const State open = withDepth(inner, std::max(value - bed, 0.0));
      return open.outward > 0 ? open : withVelocity(inner, 0);
    }
    case BoundaryLaw::Depth:
      return withHead(inner, value, condition.headShare);
    case BoundaryLaw::Discharge:
    case BoundaryLaw::UnitDischarge:
      return withDischargeAndDepth(inner, value, condition.depth);
    case BoundaryLaw::Velocity:
      if (condition.depth > 0) return withDischargeAndDepth(inner, value * condition.depth, condition.depth);
      if (inner.depth <= kDryDepth) return {0, 0};
      // Beyond critical speed no wave comes back to set the depth, so the inner one stands.
      return value > celerity(inner.depth) ? State{inner.depth, -value} : withVelocity(inner, -value);
    case BoundaryLaw::Froude:
      return withFroude(inner, value);
    case BoundaryLaw::NormalDepth:
      return withNormalDepth(inner, value);
    case BoundaryLaw::Wave:
      return withWave(inner, value - bed, condition.rise, condition.speedShare);
    case BoundaryLaw::Free:
      break;
  }
  return withVelocity(inner, 0);
}

}  // namespace

double criticalDepth(double unitDischarge) { return std::cbrt(unitDischarge * unitDischarge / kGravity); }

OutwardFlux boundaryFlux(const BoundaryCondition& condition, const Inside& inside) {
  const State inner{std::max(inside.depth, 0.0), inside.outward};
  if (condition.law == BoundaryLaw::Free) {
    const scalar::FaceState<double> same{inner.depth, inner.outward, inside.along};
    const auto flux = scalar::hllFlux(same, same, -inside.drop);
    if (flux.mass >= 0) return {flux.mass, flux.behind, flux.along};
  }
  const State face = stateOnFace(condition, inner, inside.bed);
  const double mass = face.depth * face.outward;
  const double thrust = 0.5 * kGravity * (face.depth - inner.depth) * (face.depth + inner.depth);
  const double along = mass > 0 ? inside.along : -face.outward * condition.skew;
  return {mass, mass * face.outward + thrust, mass * along};
}

}  // namespace freshet
