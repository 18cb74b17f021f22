#include "flood/features/boundaries/boundary.h"

#include <algorithm>
#include <array>
#include <utility>

#include "flood/cells/subgrid/terrain.h"

namespace freshet::flood {
namespace {

// The water that a face may push into its cell.
struct Entering {
  double depth = 0;
  double speed = 0;
};

double celerity(double depth) { return std::sqrt(kGravity * depth); }

Entering underHead(double outside, double inside) {
  if (outside <= inside) return {};
  return {outside, std::min(celerity(outside), 2 * (celerity(outside) - celerity(inside)))};
}

Entering entering(const BoundaryCondition& condition, double bed, double inside) {
  const double value = condition.value;
  switch (condition.law) {
    case BoundaryLaw::Level:
      return underHead(value - bed, inside);
    case BoundaryLaw::Wave:
      return underHead(value + condition.rise - bed, inside);
    case BoundaryLaw::Depth:
      return underHead(value, inside);
    case BoundaryLaw::Discharge:
    case BoundaryLaw::UnitDischarge: {
      if (value <= 0) return {};
      const double critical = criticalDepth(value);
      const double depth =
          condition.depth > 0 ? std::min(condition.depth, critical) : std::max(inside, critical);
      return {depth, value / depth};
    }
    case BoundaryLaw::Velocity:
      return value > 0 ? Entering{std::max(inside, condition.depth), value} : Entering{};
    default:
      return {};
  }
}

}  // namespace

Boundary::Boundary(Block& cells, BoundarySetup setup)
    : cells_(cells),
      setup_(std::move(setup)),
      firstMark_(cells.marks.size()),
      measured_(setup_.faces.size()) {
  for (size_t k = 0; k < setup_.faces.size(); k++) {
    const BoundaryFace& face = setup_.faces[k];
    if (face.cell == kElsewhere) continue;
    Mark& added = cells.marks[cells.marks.add(face.cell, face.side)];
    added.condition.law = setup_.law;
    added.strip = face.strip;
    faces_.push_back(face);
    places_.push_back(k);
  }
  if (setup_.law == BoundaryLaw::Discharge) slices_.resize(setup_.faces.size());
}

double Boundary::manning(const BoundaryFace& face) const {
  if (face.strip) {
    const subgrid::Roughness& roughness = cells_.terrain->roughness;
    const double depth = roughness.dependsOnDepth() ? face.depth(cells_) : 0;
    const double speed = depth > 0 ? cells_.discharge(face.cell) / cells_.depth[face.cell] : 0;
    return equivalentManning(roughness.law, roughness.at(face.strip->place, depth), depth, depth * speed);
  }
  const size_t cell = face.cell;
  const FrictionLaw law = cells_.numerics.resistance.law;
  if (law == FrictionLaw::Manning) return cells_.roughness[cell];
  return equivalentManning(law, cells_.roughness[cell], cells_.depth[cell], cells_.discharge(cell));
}

template <class Read>
void Boundary::readAllFaces(const Read& read) {
  cells_.split.readAll(
      measured_, [&](size_t k) { return setup_.faces[k].cell; },
      [&](size_t k) { return read(setup_.faces[k]); });
}

void Boundary::measureSlices() {
  readAllFaces([&](const BoundaryFace& face) {
    return std::array{face.bed(cells_), face.depth(cells_), manning(face)};
  });
  for (size_t k = 0; k < slices_.size(); k++) {
    const auto [bed, depth, roughness] = measured_[k];
    slices_[k] = {setup_.faces[k].length * setup_.faces[k].cosine, bed, depth, roughness};
  }
}

void Boundary::impose(double value, double depth) {
  if (!slices_.empty()) {
    measureSlices();
    shareByConveyance(value, slices_);
  }
  for (size_t k = 0; k < faces_.size(); k++) {
    const BoundaryFace& face = faces_[k];
    double imposed = value;
    switch (setup_.law) {
      case BoundaryLaw::Discharge:
        imposed = slices_[places_[k]].unitDischarge * face.cosine;
        break;
      case BoundaryLaw::NormalDepth:
        imposed = std::sqrt(value) / manning(face) * face.cosine;
        break;
      case BoundaryLaw::UnitDischarge:
      case BoundaryLaw::Velocity:
      case BoundaryLaw::Froude:
        imposed = value * face.cosine;
        break;
      default:
        break;
    }
    mark(k).condition = {setup_.law, imposed, depth, face.skew};
  }
}

void Boundary::imposeWave(double time) {
  const IncomingWave& wave = setup_.wave;
  const bool isWave = setup_.law == BoundaryLaw::Wave;
  if (!isWave && !(setup_.isNonHydrostatic && holdsLevel())) return;
  const auto surfaceAt = [&](double when) { return isWave ? wave.riseAt(when) : setup_.value.at(when); };
  const double now = surfaceAt(time);
  for (size_t k = 0; k < faces_.size(); k++) {
    const BoundaryFace& face = faces_[k];
    BoundaryCondition& condition = mark(k).condition;
    if (isWave) condition.rise = now, condition.speedShare = face.cosine;
    if (!setup_.isNonHydrostatic || !cells_.isWet(face.cell)) continue;
    // Over a time that is short for any wave in this depth, but smooths the corners of a series.
    const double lag = 0.5 * std::sqrt(face.depth(cells_) / kGravity);
    condition.lift = (surfaceAt(time + lag) - 2 * now + surfaceAt(time - lag)) / (lag * lag);
    if (!isWave) continue;
    const double still = std::max(condition.value - face.bed(cells_), kDryDepth);
    const double frequencySquared = wave.frequencySquaredIn(still);
    condition.speedShare *= std::sqrt(1 - frequencySquared * still / (3 * kGravity));
    condition.lift -= frequencySquared * (cells_.level(face.cell) - condition.value - now);
  }
}

StepLimit Boundary::limit(double from, double to) {
  impose(setup_.value.peak(from, to), setup_.depth.at(from));
  if (setup_.law == BoundaryLaw::Wave) {
    const double highest = setup_.wave.highest(from, to);
    for (size_t k = 0; k < faces_.size(); k++) mark(k).condition.rise = highest;
  }
  StepLimit limit;
  for (size_t k = 0; k < faces_.size(); k++) {
    const BoundaryFace& face = faces_[k];
    if (mark(k).condition.law == BoundaryLaw::Free) continue;
    const Entering water = entering(mark(k).condition, face.bed(cells_), face.depth(cells_));
    if (water.depth <= 0 || !cells_.split.owns(face.cell)) continue;
    const double waves = celerity(water.depth) / cells_.reachOf(face.cell);
    const double length = face.strip ? std::sqrt(cells_.areaOf(face.cell)) : face.length;
    limit.tighten(kCourant / (waves + water.speed * length / cells_.areaOf(face.cell)), face.cell);
  }
  const double least = cells_.split.least(limit.dt);
  return {least, least == limit.dt ? limit.cell : kElsewhere};
}

void Boundary::beforeSweep(double from, double to) {
  const double value = setup_.value.mean(from, to);
  impose(value, setup_.depth.mean(from, to));
  imposeWave(0.5 * (from + to));
  demand_ = setup_.law == BoundaryLaw::Discharge ? -value : 0;
  if (setup_.law == BoundaryLaw::UnitDischarge) {
    for (const BoundaryFace& face : setup_.faces) demand_ -= value * face.cosine * face.length;
  }
  for (size_t k = 0; k < faces_.size(); k++) {
    const BoundaryFace& face = faces_[k];
    Mark& open = mark(k);
    open.outflow = 0;
    if (cells_.isWet(face.cell) || entering(open.condition, face.bed(cells_), 0).depth > 0)
      cells_.wake(face.cell);
  }
}

void Boundary::addEnergyFlows(EnergyFlow& in, EnergyFlow& out) {
  // All faces have the same level or depth.
  const double value = faces_.empty() ? 0 : mark(0).condition.value;
  readAllFaces([&](const BoundaryFace& face) -> std::array<double, 3> {
    const double bed = face.bed(cells_), outward = face.outwards(cells_);
    if (!cells_.isWet(face.cell) || (outward < 0 && !holdsLevel())) return {};
    const double level = !holdsLevel()                      ? cells_.level(face.cell)
                         : setup_.law == BoundaryLaw::Depth ? bed + value
                                                            : std::max(value, bed);
    return {outward, face.depth(cells_), level};
  });
  double net = 0, area = 0;
  for (size_t k = 0; k < setup_.faces.size(); k++) {
    const BoundaryFace& face = setup_.faces[k];
    const auto [outward, depth, level] = measured_[k];
    const double discharge = std::abs(outward) * face.length;
    EnergyFlow& flow = outward > 0 ? out : in;
    flow.discharge += discharge;
    flow.potential += discharge * kGravity * level;
    if (depth > 0) flow.kinetic += 0.5 * discharge * (outward / depth) * (outward / depth);
    net += outward * face.length;
    area += depth * face.length * face.cosine;
  }
  if (area > 0) (net > 0 ? out : in).ofMeanCurrent += 0.5 * std::abs(net) * (net / area) * (net / area);
}

void Boundary::chargeVelocityHead(double share) {
  for (size_t k = 0; k < faces_.size(); k++) mark(k).condition.headShare = share;
}

void Boundary::afterSweep(double dt) {
  std::array<double, 2> flows{};
  auto& [in, out] = flows;
  for (size_t k = 0; k < faces_.size(); k++) {
    const double discharge = mark(k).outflow * faces_[k].length;
    (discharge > 0 ? out : in) += std::abs(discharge);
  }
  cells_.split.total(flows);
  setup_.account->added.add(in * dt);
  setup_.account->taken.add(out * dt);
  if (out < demand_ * (1 - 1e-5)) setup_.account->unmet.add((demand_ - out) * dt);
}

}  // namespace freshet::flood
