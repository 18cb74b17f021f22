#include "hydraulics/structure.h"

#include <algorithm>
#include <cmath>

#include "hydraulics/constants.h"

namespace freshet {
namespace {

// Heads are above the sill, with 0 <= tail < head.

// Poleni's law, drowned after Villemonte (1947).
double overWeir(double coefficient, double width, double head, double tail) {
  const double free = 2.0 / 3 * coefficient * width * head * std::sqrt(2 * kGravity * head);
  return free * std::pow(1 - std::pow(tail / head, 1.5), 0.385);
}

// Over the sill as over a broad crest, unless the contracted jet under the gate carries less.
double underGate(const Structure& gate, double head, double tail) {
  const double open = std::max(2.0 / 3 * head, tail);
  // The contraction sets in as the water rises from the lip to half an opening above it.
  const double share = std::clamp(2 * (head / gate.height - 1), 0.0, 1.0);
  const double jet = std::min(open, gate.height * (1 - share * (1 - gate.coefficient)));
  return gate.width * jet * std::sqrt(2 * kGravity * (head - std::max(jet, tail)));
}

struct Barrel {
  double area;
  double perimeter;
};

Barrel barrelAt(const Structure& culvert, double depth) {
  if (culvert.law == StructureLaw::BoxCulvert) {
    // The soffit is wetted over the last tenth, which keeps the law continuous.
    const double soffit = std::clamp(10 * depth / culvert.height - 9, 0.0, 1.0);
    return {culvert.width * depth, culvert.width * (1 + soffit) + 2 * depth};
  }
  const double diameter = culvert.height;
  const double angle = 2 * std::acos(std::clamp(1 - 2 * depth / diameter, -1.0, 1.0));
  return {diameter * diameter / 8 * (angle - std::sin(angle)), diameter * angle / 2};
}

// The lesser of what the inlet and the barrel let through. The barrel is level, and loses its velocity head.
double throughCulvert(const Structure& culvert, double head, double tail) {
  constexpr double kContraction = 0.6;
  const double critical = (culvert.law == StructureLaw::BoxCulvert ? 2.0 / 3 : 0.73) * head;
  const double jet = std::min(critical, kContraction * culvert.height);
  const double full = barrelAt(culvert, culvert.height).area;
  const double inlet =
      std::min(barrelAt(culvert, std::min(critical, culvert.height)).area, kContraction * full) *
      std::sqrt(2 * kGravity * (head - jet));
  const double exit = std::max(std::min(critical, 0.85 * culvert.height), tail);
  const Barrel barrel = barrelAt(culvert, std::min(exit, culvert.height));
  if (!(barrel.area > 0)) return 0;
  const double friction = 2 * kGravity * culvert.roughness * culvert.roughness * culvert.length /
                          std::pow(barrel.area / barrel.perimeter, 4.0 / 3);
  return std::min(
      inlet, barrel.area * std::sqrt(2 * kGravity * (head - exit) / (1 + culvert.coefficient + friction)));
}

}  // namespace

double dischargeThrough(const Structure& structure, double from, double to) {
  if (from < to) return -dischargeThrough(structure, to, from);
  const double head = from - structure.sill;
  const double tail = std::max(to - structure.sill, 0.0);
  if (head <= tail) return 0;
  switch (structure.law) {
    case StructureLaw::Weir:
      return overWeir(structure.coefficient, structure.width, head, tail);
    case StructureLaw::Gate:
      return underGate(structure, head, tail);
    default:
      return throughCulvert(structure, head, tail);
  }
}

}  // namespace freshet
