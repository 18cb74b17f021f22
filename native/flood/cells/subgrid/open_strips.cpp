#include "flood/cells/subgrid/open_strips.h"

#include "flood/cells/raster/patch.h"

namespace freshet::flood::subgrid {
namespace {

// As between two cells, the depth lies between those under a level surface and under the sloping one.
Inside onStrip(double bed, Inside inside, const OpenStrips::Cell& cell) {
  const double surface = inside.bed + inside.depth;
  const double level = cell.level - bed, sloping = surface - bed;
  const double sheet = std::clamp(inside.depth, std::min(level, sloping), std::max(level, sloping));
  inside.depth = cell.depth > 0 ? std::max(sheet, 0.0) : 0;
  inside.bed = inside.depth > 0 ? surface - inside.depth : bed;
  return inside;
}

// All pixels of a cell have one velocity, yet at normal depth each carries a flow of its own.
OutwardFlux fluxOf(const BoundaryCondition& condition, const Inside& inside) {
  if (condition.law != BoundaryLaw::NormalDepth) return boundaryFlux(condition, inside);
  const double mass = condition.value * inside.depth * std::cbrt(inside.depth * inside.depth);
  return {mass, mass * inside.outward, mass * inside.along};
}

double responseOf(BoundaryLaw law, const Inside& inside) {
  if (law == BoundaryLaw::Discharge || law == BoundaryLaw::UnitDischarge || !(inside.depth > 0)) return 0;
  return std::abs(inside.outward) + std::sqrt(kGravity * inside.depth);
}

}  // namespace

OpenStrips::Early OpenStrips::solve(uint32_t number, const Cell& cell, const Inside& inside) {
  const Mark& mark = marks_[number];
  if (!mark.strip) return {};
  const double weight = mark.strip->length * cell.dtPerArea;
  OutwardFlux flux{};
  if (mark.seam != nullptr) {
    flux = mark.seam->flux;
  } else {
    const Inside water = onStrip(*mark.strip->bed, inside, cell);
    flux = fluxOf(mark.condition, water);
    flows_[number] = {weight * flux.mass, weight * responseOf(mark.condition.law, water), weight};
  }
  const double normal = outwardSign(sideOf(mark)) * weight * flux.normal, along = weight * flux.along;
  return {-weight * (mark.seam != nullptr ? flux.mass : std::min(flux.mass, 0.0)),
          facesEastOrWest(sideOf(mark)) ? Vector{normal, along} : Vector{along, normal}};
}

// A cell that has little area beside a wide opening would overshoot the level at which its flows balance, so
// the opening takes what is too much. No cell gives more than it has.
OpenStrips::Late OpenStrips::settle(std::span<const uint32_t> numbers, const Cell& cell, double gain,
                                    double through) {
  double out = 0, in = 0, response = 0;
  Vector crossed{}, sway{};
  for (const uint32_t number : numbers) {
    out += std::max(flows_[number].lost, 0.0);
    in -= std::min(flows_[number].lost, 0.0);
    response += flows_[number].response;
    const Mark& mark = marks_[number];
    if (!mark.strip || mark.seam == nullptr) continue;
    const double depth = mark.seam->sharedDepth;
    const double share = mark.strip->length * cell.dtPerArea * std::sqrt(kGravity * depth);
    crossed[mark.side / 2] += share;
    sway[mark.side / 2] += share * depth;
  }
  for (const int axis : {0, 1}) sway[axis] *= std::max(2 * crossed[axis] * cell.steepness, 1.0);
  const double stock = std::max(cell.depth + through + gain, 0.0);
  const double surplus = (through + gain - out) * (1 - 1 / std::max(response * cell.steepness, 1.0));
  const auto revised = [&](const Flow& flow) {
    const double lost = flow.lost + (surplus == 0 ? 0 : surplus * flow.response / response);
    return flow.lost < 0 ? std::min(lost, 0.0) : std::max(lost, 0.0);
  };
  double asked = 0;
  for (const uint32_t number : numbers) asked += revised(flows_[number]) - std::min(flows_[number].lost, 0.0);
  const double granted = asked > stock ? stock / asked : 1;
  double total = 0;
  for (const uint32_t number : numbers) {
    const Flow& flow = flows_[number];
    if (!marks_[number].strip || marks_[number].seam != nullptr) continue;
    const double lost = std::lerp(std::min(flow.lost, 0.0), revised(flow), granted);
    marks_[number].outflow = lost / flow.weight;
    total += lost;
  }
  return {gain - in - total, total - (out - in), sway};
}

}  // namespace freshet::flood::subgrid
