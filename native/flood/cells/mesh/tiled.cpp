#include "flood/cells/mesh/tiled.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace freshet::flood {
namespace {

constexpr size_t kLeastTiles = 12;

}  // namespace

Tiled::Tiled(const Fields& fields, Topology topology, Crew& threads, const Numerics& settings)
    : Block(fields, {}, threads, settings, kTileCells),
      topology_(std::move(topology)),
      tiles_(topology_, bed.isFloat64()),
      reports_(tiles_.count()),
      cycle_(tiles_, reports_),
      reaches_(count()),
      isWoken_(tiles_.count()),
      hadWater_(tiles_.count()) {
  areas_ = topology_.areas;
  for (size_t cell = 0; cell < count(); cell++) reaches_[cell] = topology_.reachOf(cell);
  narrowest_ = 2 * std::ranges::min(reaches_);
}

Face Tiled::faceOf(size_t cell, uint32_t side) const {
  const Topology::Edge edge = topology_.edgeOf(cell, static_cast<int>(side));
  const uint32_t own = topology_.firstSides[cell] + side, twin = topology_.twins[own];
  Face face{.side = side,
            .length = edge.length,
            .outX = edge.normalX,
            .outY = edge.normalY,
            .span = areaOf(cell) / edge.length,
            .distance = edge.mirrorDistance(),
            .edge = {Edge::Listed, std::min(own, twin)},
            .isFirst = own < twin};
  if (twin == kNoTwin) return face;
  face.kind = FaceKind::Joined;
  face.beyond = topology_.owners[twin];
  face.back = topology_.numberOf(twin);
  face.areaRatio = areaOf(face.beyond) / areaOf(cell);
  const double x = topology_.centreX[face.beyond] - topology_.centreX[cell];
  const double y = topology_.centreY[face.beyond] - topology_.centreY[cell];
  face.aside = face.leftwards(x, y);
  // Two slivers may lie more beside than across their edge.
  face.distance = std::max(face.outwards(x, y), 0.5 * std::abs(face.aside));
  return face;
}

void Tiled::listFaces(size_t cell, std::vector<Face>& faces) const {
  for (uint32_t side = 0; side < sidesOf(cell); side++) faces.push_back(faceOf(cell, side));
}

double Tiled::crossingRate(size_t cell, double u, double v) const {
  double sum = 0;
  for (int side = 0; side < topology_.sidesOf(cell); side++) {
    const Topology::Edge edge = topology_.edgeOf(cell, side);
    sum += edge.length * std::abs(u * edge.normalX + v * edge.normalY);
  }
  return 0.5 * sum / areaOf(cell);
}

void Tiled::start() {
  Block::start();
  for (const Mark& mark : marks) cycle_.pin(marks.cellOf(mark) / kTileCells);
}

template <class Visit>
void Tiled::forEach(const std::vector<uint32_t>& tiles, const Visit& visit) {
  crew.share(tiles.size(), kLeastTiles, [&](int /*member*/, size_t from, size_t to) {
    for (size_t k = from; k < to; k++) visit(tiles[k]);
  });
}

double Tiled::storedVolume() {
  if (std::isnan(audit(0, count()))) return NAN;
  Sum total;
  for (size_t cell = 0; cell < count(); cell++) {
    if (depth[cell] >= 0) total.add((depth[cell] + remainder[cell]) * areaOf(cell));
  }
  return total.value();
}

SweepReport Tiled::report() {
  SweepReport all;
  for (const TileReport& one : reports_)
    all = {std::max(all.rate, one.rate), all.finite && std::isfinite(one.rate)};
  if (all.finite && numerics.localCourant > 0) all.rate = cycle_.chooseRate(all.rate);
  return all;
}

SweepReport Tiled::survey(double time) {
  predicted_.resize(tiles_.count());
  std::iota(predicted_.begin(), predicted_.end(), 0);
  forEach(predicted_, [&](uint32_t tile) { reports_[tile] = sweeper_->survey(tile, time); });
  return report();
}

Step Tiled::stepOf(size_t tile, const Step& whole) const {
  const Cycle::Span span = cycle_.spanOf(tile);
  Step own = whole;
  if (span.ticks() > 0) own.dt = whole.dt * span.share();
  if (span.end < Cycle::kTicks) own.end = whole.start + whole.dt * span.end / Cycle::kTicks;
  // It was dry when the losses were worked out, and no rain falls.
  if (span.start > 0 && !cycle_.hasBegun(tile)) own.gain = {};
  return own;
}

// A tile that has dried is predicted once more, since its neighbours read its sides.
void Tiled::beginStep(const Step& step) {
  for (uint32_t tile = 0; tile < tiles_.count(); tile++) {
    if (std::exchange(isWoken_[tile], 0) != 0) reports_[tile] = {sweeper_->restage(tile).rate, true};
  }
  cycle_.begin(step.dt, numerics.localCourant, step.isRaining);
  predicted_.clear();
  for (uint32_t tile = 0; tile < tiles_.count(); tile++) {
    if (hadWater_[tile] != 0 || cycle_.hasBegun(tile)) predicted_.push_back(tile);
  }
}

SweepReport Tiled::sweep(const Step& step) {
  beginStep(step);
  const auto predict = [&](size_t tile) {
    hadWater_[tile] = static_cast<uint8_t>(reports_[tile].isWet);
    sweeper_->predict(tile, stepOf(tile, step));
  };
  forEach(predicted_, [&](size_t tile) {
    if (step.gainFiller != nullptr) step.gainFiller->fill(tile, tile * kTileCells, (tile + 1) * kTileCells);
    predict(tile);
  });
  for (;;) {
    const std::vector<uint32_t>& ending = cycle_.advance();
    forEach(ending, [&](size_t tile) { reports_[tile] = sweeper_->update(tile, stepOf(tile, step)); });
    const auto hasFailed = [&](uint32_t tile) { return !std::isfinite(reports_[tile].rate); };
    if (cycle_.now() == Cycle::kTicks || std::ranges::any_of(ending, hasFailed)) return report();
    forEach(cycle_.restart(), predict);
  }
}

}  // namespace freshet::flood
