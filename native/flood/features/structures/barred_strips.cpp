#include "flood/features/structures/barred_strips.h"

#include <map>

#include "flood/cells/subgrid/terrain.h"

namespace freshet::flood {

void BarredStrips::add(size_t place, Side side, double sign, const Barrier* barrier) {
  subgrid::Terrain& terrain = *cells_.terrain;
  const subgrid::Ground& ground = terrain.ground;
  const std::array places{ground.placeOf(subgrid::Ground::beside(ground.pixelAt(place), side)), place};
  if (terrain.cellOf(places[0]) == terrain.cellOf(places[1])) return;
  Barred& one = strips_.emplace_back(Barred{{}, side, sign, barrier});
  for (size_t k = 0; k < 2; k++)
    one.shores[k].strip = {places[k], faceLength(ground.pixels, side), terrain.watchReach(places[k])};
}

void BarredStrips::mark() {
  std::map<size_t, size_t> numbers;
  for (Barred& one : strips_) {
    for (size_t k = 0; k < 2; k++) {
      Shore& shore = one.shores[k];
      const size_t cell = cells_.cellOf(shore.strip.place);
      const auto [entry, isNew] = numbers.emplace(cell, ponds_.size());
      if (isNew) ponds_.push_back({cell});
      shore.pond = entry->second;
      Mark& added = cells_.marks[cells_.marks.add(cell, numberOf(k == 0 ? opposite(one.side) : one.side))];
      added.strip = shore.strip;
      added.seam = &shore.seam;
      added.isIdle = true;
    }
  }
}

bool BarredStrips::isReached(const Barred& one) const {
  const auto& [behind, ahead] = one.shores;
  const double sill = one.barrier != nullptr ? one.barrier->opening.sill : -INFINITY;
  return std::max(ponds_[behind.pond].level, ponds_[ahead.pond].level) >
         std::max({*behind.strip.bed, *ahead.strip.bed, sill});
}

// A weir on a dike is as high as both together.
Bank BarredStrips::bankOf(const Barred& one, size_t shore) const {
  const Pond& pond = ponds_[one.shores[shore].pond];
  const double ground = *one.shores[shore].strip.bed,
               bed = isWeir(one) ? std::min(ground, pond.floor) : ground;
  if (!(pond.level > bed)) return {bed, 0, 0, 0};
  const bool alongX = facesEastOrWest(one.side);
  return {pond.level, pond.level - bed, alongX ? pond.u : pond.v, alongX ? pond.v : pond.u};
}

// How far a step of unit discharge over all of its strips would raise it.
double BarredStrips::riseOf(const Pond& pond, double dt) const {
  return dt * pond.passing / (cells_.areaOf(pond.cell) * cells_.wetShare(pond.cell));
}

// As between any two cells, what evens out their levels must not overshoot.
FaceFlux BarredStrips::fluxOver(const Barred& one, double dt) const {
  if (!isReached(one)) return {};
  const Bank left = bankOf(one, 0), right = bankOf(one, 1);
  const double rise = riseOf(ponds_[one.shores[0].pond], dt) + riseOf(ponds_[one.shores[1].pond], dt) + 1e-9;
  FaceFlux open = unhinderedFlux(left, right);
  const double sill = std::max(left.level - left.depth, right.level - right.depth);
  const double carried = std::max(left.level - sill, 0.0) * std::max(left.normal, 0.0) +
                         std::max(right.level - sill, 0.0) * std::min(right.normal, 0.0);
  const double most = 0.5 * std::abs(left.level - right.level) / rise;
  const double mass = std::clamp(open.mass, std::min(carried, 0.0) - most, std::max(carried, 0.0) + most);
  const Bank& giver = mass > 0 ? left : right;
  const double withheld = (open.mass - mass) * giver.normal;
  open = {mass, open.behind - withheld, open.ahead - withheld, mass * giver.along};
  if (one.barrier == nullptr) return open;
  Barrier barrier = *one.barrier;
  if (isWeir(one))
    barrier.opening.sill =
        std::max({barrier.opening.sill, *one.shores[0].strip.bed, *one.shores[1].strip.bed});
  return barrierFlux(barrier, left, right, open, rise);
}

void BarredStrips::offer(double dt) {
  cells_.settleGround();
  for (Pond& pond : ponds_) {
    const size_t cell = pond.cell;
    const double depth = cells_.depth[cell];
    pond = {cell, -INFINITY, cells_.bed[cell]};
    if (!cells_.isWet(cell)) continue;
    const double level = cells_.level(cell);
    pond = {cell, level, level - depth / cells_.wetShare(cell), cells_.qx[cell] / depth,
            cells_.qy[cell] / depth};
  }
  for (const Barred& one : strips_) {
    if (!isReached(one)) continue;
    for (const Shore& shore : one.shores)
      ponds_[shore.pond].passing +=
          shore.strip.length * (one.barrier != nullptr ? std::abs(one.barrier->cosine) : 1);
  }
  for (Barred& one : strips_) {
    one.flux = fluxOver(one, dt);
    ponds_[one.shores[one.flux.mass > 0 ? 0 : 1].pond].demand +=
        std::abs(one.flux.mass) * one.shores[0].strip.length;
  }
  for (Barred& one : strips_) {
    FaceFlux& flux = one.flux;
    const Pond& giver = ponds_[one.shores[flux.mass > 0 ? 0 : 1].pond];
    const double share =
        flux.mass == 0 ? 1 : std::min(cells_.volumeOf(giver.cell) / (giver.demand * dt), 1.0);
    flux = {share * flux.mass, share * flux.behind, share * flux.ahead, share * flux.along};
    one.shores[0].seam.flux = {flux.mass, flux.behind, flux.along};
    one.shores[1].seam.flux = {-flux.mass, flux.ahead, -flux.along};
    for (size_t k = 0; k < 2; k++) {
      one.shores[k].seam.sharedDepth = isReached(one) ? bankOf(one, k).depth : 0;
      if (flux.mass != 0) cells_.wake(ponds_[one.shores[k].pond].cell);
    }
  }
}

// The faces of a shortest one. The cells need not touch.
std::vector<std::pair<size_t, Face>> BarredStrips::wayBetween(size_t from, size_t to) const {
  constexpr size_t kMostTried = 200;
  std::map<size_t, std::pair<size_t, Face>> cameBy{{from, {}}};
  std::vector<size_t> found{from};
  for (size_t k = 0; k < std::min(found.size(), kMostTried) && !cameBy.contains(to); k++) {
    for (uint32_t side = 0; side < cells_.sidesOf(found[k]); side++) {
      const Face face = cells_.faceOf(found[k], side);
      if (face.beyond != kNoCell && cameBy.emplace(face.beyond, std::pair{found[k], face}).second)
        found.push_back(face.beyond);
    }
  }
  std::vector<std::pair<size_t, Face>> way;
  for (size_t cell = to; cell != from && cameBy.contains(cell); cell = way.back().first)
    way.push_back(cameBy[cell]);
  return way;
}

// A section runs along the faces of cells, so to it the water of a strip passes some of those.
void BarredStrips::findWitnesses() {
  witnesses_.emplace();
  std::multimap<std::pair<size_t, uint32_t>, uint32_t> probes;
  for (uint32_t k = 0; k < cells_.probes.size(); k++)
    probes.emplace(std::pair{cells_.probes.cellOf(cells_.probes[k]), uint32_t{cells_.probes[k].side}}, k);
  for (size_t k = 0; k < strips_.size() && !probes.empty(); k++) {
    const auto& [behind, ahead] = strips_[k].shores;
    for (const auto& [cell, face] : wayBetween(ponds_[behind.pond].cell, ponds_[ahead.pond].cell)) {
      for (const double sign : {1.0, -1.0}) {
        const auto key = sign > 0 ? std::pair{cell, face.side} : std::pair{face.beyond, face.back};
        for (auto [probe, end] = probes.equal_range(key); probe != end; ++probe)
          witnesses_->push_back({k, probe->second, sign * ahead.strip.length / face.length});
      }
    }
  }
}

void BarredStrips::count(double dt) {
  double discharge = 0;
  for (const Barred& one : strips_) discharge += one.sign * one.flux.mass * one.shores[0].strip.length;
  if (crossing_ != nullptr) crossing_->add(discharge * dt);
  if (!witnesses_) findWitnesses();
  for (const auto [strip, probe, share] : witnesses_.value())
    cells_.probes[probe].outflow += share * strips_[strip].flux.mass;
}

}  // namespace freshet::flood
