#include "hydraulics/barrier.h"

#include <algorithm>

#include "core/root.h"
#include "core/simd/scalar.h"
#include "hydraulics/boundary_flux.h"
#include "hydraulics/riemann.h"

namespace freshet {
namespace {

Bank turned(const Bank& bank) { return {bank.level, bank.depth, -bank.normal, bank.along}; }

// A barrier on the ground of one face, which may be higher than its sill.
struct Seated {
  Structure opening;
  Structure top;

  Seated(const Barrier& barrier, double leftBed, double rightBed) : opening(barrier.opening) {
    const double lip = opening.sill + opening.height;
    opening.sill = std::max({opening.sill, leftBed, rightBed});
    opening.height = std::max(lip - opening.sill, 0.0);
    if (barrier.spansChannel) opening.floor = std::min(leftBed, rightBed);
    top = {StructureLaw::Weir, std::max(barrier.top, opening.sill), opening.width, 0, barrier.topCoefficient};
    top.isSharp = opening.isSharp;
    opening.width *= 1 - barrier.piers.blocked;
  }

  bool isGate() const { return opening.law == StructureLaw::Gate; }
  double lowestWay() const { return isGate() && opening.height == 0 ? top.sill : opening.sill; }

  double discharge(double from, double to) const {
    return dischargeThrough(opening, from, to) + dischargeThrough(top, from, to);
  }

  // Weir laws hold up to a head of twice the weir's height (ISO 1438), and beyond that would hold back far
  // too much. So a lower crest fades out, as does a lip that the water hardly reaches.
  double hindrance(const Bank& upstream) const {
    if (!(upstream.depth > 0) || std::isinf(opening.floor)) return 1;
    const double bySill = std::clamp(3 * (1 - (upstream.level - opening.sill) / upstream.depth), 0.0, 1.0);
    const double aboveLip = upstream.level - opening.sill - opening.height;
    if (!isGate() || aboveLip <= 0) return bySill * bySill;
    return std::max(bySill * bySill, std::min(5 * aboveLip / opening.height, 1.0));
  }
};

// `mass` flows from `from` to `to`. Each side meets it as it would an open boundary.
FaceFlux carry(const Seated& seated, double mass, const Bank& from, const Bank& to) {
  const bool shoots = seated.isGate() && from.level < seated.top.sill && std::isfinite(seated.opening.floor);
  const double jet = shoots ? jetUnder(seated.opening, from.level, to.level) : 0;
  const OutwardFlux out =
      boundaryFlux({BoundaryLaw::UnitDischarge, -mass}, {from.depth, from.normal, 0, 0, 0});
  const OutwardFlux in =
      boundaryFlux({BoundaryLaw::UnitDischarge, out.mass, jet}, {to.depth, -to.normal, 0, 0, 0});
  return {out.mass, out.normal, in.normal, out.mass * from.along};
}

// The law is met by the levels that the waves leave on either side once the discharge has changed. That keeps
// nearly equal levels from overshooting, and changes nothing in steady flow.
double dischargeBetween(const Seated& seated, const Barrier& barrier, const Bank& left, const Bank& right,
                        double rise) {
  const auto approach = [&](const Bank& bank) {
    return bank.depth * (bank.normal * barrier.cosine + bank.along * barrier.sine);
  };
  const auto waves = [](const Bank& bank) {
    return std::sqrt(kGravity * bank.depth) + std::abs(bank.normal);
  };
  const double perSpeed = rise > 0 ? rise : 1 / std::max(waves(left), waves(right));
  const double leftLevel = left.level + approach(left) * perSpeed;
  const double rightLevel = right.level - approach(right) * perSpeed;
  const double levelling = 0.5 * (leftLevel - rightLevel) / perSpeed;
  if (!((levelling > 0 ? left : right).level > seated.lowestWay())) return 0;
  const auto excess = [&](double q) {
    return seated.discharge(leftLevel - q * perSpeed, rightLevel + q * perSpeed) - q;
  };
  const double unchecked = excess(0);
  const double most = std::abs(unchecked) < std::abs(levelling) ? unchecked : levelling;
  return findRoot(excess, std::min(most, 0.0), std::max(most, 0.0), 1e-8);
}

// The piers push back as a step in the pressure would, so the faces of a staircase add up to their force.
FaceFlux pastPiers(const Barrier& barrier, const Bank& left, const Bank& right, FaceFlux flux) {
  const double depth = std::min(left.depth, right.depth);
  if (!barrier.piers.holdBack() || !(depth > kDryDepth)) return flux;
  const double speed =
      0.5 * ((left.normal + right.normal) * barrier.cosine + (left.along + right.along) * barrier.sine);
  const double force =
      0.5 * barrier.piers.loss(speed * speed / (2 * kGravity * depth)) * depth * speed * std::abs(speed);
  // No more than stops the water within a step.
  const double most = 0.5 * depth * std::abs(speed) * (std::abs(speed) + std::sqrt(kGravity * depth));
  const double half = 0.5 * std::clamp(force, -most, most);
  flux.behind += half;
  flux.ahead -= half;
  return flux;
}

}  // namespace

double thrustOnWall(double depth, double towards) {
  return scalar::hllFlux<double>({depth, towards, 0}, {depth, -towards, 0}, 0).behind;
}

FaceFlux unhinderedFlux(const Bank& left, const Bank& right) {
  const auto flux =
      scalar::hllFlux<double>({left.depth, left.normal, left.along}, {right.depth, right.normal, right.along},
                              right.level - left.level);
  return {flux.mass, flux.behind, flux.ahead, flux.along};
}

FaceFlux barrierFlux(const Barrier& barrier, const Bank& left, const Bank& right, const FaceFlux& open,
                     double rise) {
  if (!(left.depth > 0 || right.depth > 0)) return {};
  const FaceFlux unhindered = pastPiers(barrier, left, right, open);
  const Seated seated(barrier, left.level - left.depth, right.level - right.depth);
  const bool passes = std::max(left.level, right.level) > seated.lowestWay();
  const double mass = passes ? barrier.cosine * dischargeBetween(seated, barrier, left, right, rise) : 0;
  FaceFlux flux{0, thrustOnWall(left.depth, left.normal), thrustOnWall(right.depth, -right.normal), 0};
  if (mass > 0) flux = carry(seated, mass, left, right);
  if (mass < 0) {
    const FaceFlux back = carry(seated, -mass, turned(right), turned(left));
    flux = {-back.mass, back.ahead, back.behind, -back.along};
  }
  const bool fromLeft = mass == 0 ? left.level > right.level : mass > 0;
  const double share = seated.hindrance(fromLeft ? left : right);
  return {std::lerp(unhindered.mass, flux.mass, share), std::lerp(unhindered.behind, flux.behind, share),
          std::lerp(unhindered.ahead, flux.ahead, share), std::lerp(unhindered.along, flux.along, share)};
}

}  // namespace freshet
