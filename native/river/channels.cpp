#include "river/channels.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "core/simd/scalar.h"
#include "core/sum.h"
#include "hydraulics/colebrook.h"
#include "river/compound.h"

namespace freshet::river {
namespace {

constexpr double kViscosity = 1.31e-6;  // m²/s, of water at 10 °C

// A processor with AVX-512 takes the loops for AVX2.
Sweeps chooseSweeps([[maybe_unused]] Simd simd) {
#ifdef FRESHET_HAS_AVX
  if (simd == Simd::Avx512 || simd == Simd::Avx2) return sweepsFor<Simd::Avx2>();
#endif
#ifdef FRESHET_HAS_BASELINE
  if (simd == Simd::Baseline) return sweepsFor<Simd::Baseline>();
#endif
  return sweepsFor<Simd::Scalar>();
}

// Columns lie an odd number of cache lines apart, so that they do not crowd into the same sets.
std::vector<double> layColumns(Cells& c) {
  double** const columns[] = {&c.gap,         &c.rise,       &c.contraction, &c.expansion,   &c.perLength,
                              &c.shareAhead,  &c.area,       &c.discharge,   &c.lateral,     &c.depth,
                              &c.width,       &c.velocity,   &c.celerity,    &c.froude,      &c.impedance,
                              &c.conveyance,  &c.jumpLoss,   &c.spareHead,   &c.flowBehind,  &c.flowAhead,
                              &c.forceBehind, &c.forceAhead, &c.longerLeft,  &c.longerRight, &c.joining,
                              &c.carrying,    &c.leftShare,  &c.rightShare,  &c.response,    &c.sway,
                              &c.unlikeness};
  const size_t stride = (((c.count + Cells::kMargin) / 8 + 1) | 1U) * 8;
  std::vector<double> memory(std::size(columns) * stride + 8);
  double* next = memory.data() + (8 - reinterpret_cast<uintptr_t>(memory.data()) / sizeof(double) % 8) % 8;
  for (double** column : columns) *column = std::exchange(next, next + stride);
  return memory;
}

}  // namespace

// Laminar flow is not modelled.
double viscousFactor(double grain, double radius, double velocity) {
  const double reynolds = std::max(4 * radius * std::abs(velocity) / kViscosity, 4000.0);
  return scalar::smoothColebrook(grain, radius, reynolds) / scalar::smoothColebrook(grain, radius, 1e7);
}

void allowForFloodplains(Cells& cells, size_t from, size_t to) {
  // Beside the contraction loss: it keeps the energy rising where a hump has been cut off.
  constexpr double kLeastMargin = 0.1;
  constexpr double kLeastResponse = 0.2 * kGravity;
  for (size_t i = from; i < to; i++) {
    const double depth = cells.depth[i];
    const Table& table = cells.tables[i];
    if (depth == 0 || !table.isCompound()) {
      const double velocity = depth > 0 ? cells.discharge[i] / cells.area[i] : 0;
      cells.carrying[i] = cells.area[i];
      cells.leftShare[i] = cells.rightShare[i] = 0;
      cells.sway[i] = 1;
      cells.response[i] = std::abs(cells.celerity[i] * cells.celerity[i] - velocity * velocity);
      continue;
    }
    const Spread& spread = table.spreadOf(cells.layers[i]);
    const double rise = depth - cells.layers[i]->depth;
    const auto [area, celerity] =
        equivalentOf(table, cells.layers[i], depth, cells.discharge[i], kLeastMargin + cells.contraction[i]);
    const double velocity = cells.discharge[i] / area;
    cells.carrying[i] = area;
    cells.celerity[i] = celerity;
    cells.width[i] = kGravity * area / (celerity * celerity);
    cells.leftShare[i] = spread.left.at(rise);
    cells.rightShare[i] = spread.right.at(rise);
    cells.sway[i] = spread.sway.at(rise);
    cells.response[i] = std::max(kGravity * spread.response.at(rise) - velocity * velocity,
                                 kLeastResponse * spread.response.at(rise)) +
                        std::max(velocity * velocity - celerity * celerity, 0.0);
  }
}

Channels::Channels(const std::vector<CellSetup>& cells, std::vector<Channel> channels, const Water& water,
                   Simd simd, FrictionMean mean, bool hasJoining)
    : channels_(std::move(channels)), sweeps_(chooseSweeps(simd)) {
  cells_.count = cells.size();
  cells_.water = water;
  cells_.frictionMean = mean;
  cells_.hasJoining = hasJoining;
  cells_.isCompound =
      std::ranges::any_of(cells, [](const CellSetup& cell) { return cell.table.isCompound(); });
  columns_ = layColumns(cells_);
  if (!cells_.isCompound) cells_.carrying = cells_.area;
  for (size_t i = 0; i < size() + Cells::kMargin; i++) {
    cells_.tables.push_back(cells[std::min(i, size() - 1)].table);
    cells_.layers.push_back(cells_.tables[i].bottom());
  }
  for (const Channel& channel : channels_) {
    for (size_t i = channel.first; i <= channel.last; i++) {
      const CellSetup& cell = cells[i];
      beds_.push_back(cell.bed);
      if (cells[0].grain >= 0) cells_.grains.push_back(cell.grain);
      cells_.perLength[i] = 1 / (cell.behind + cell.ahead);
      if (i == channel.last) continue;
      cells_.shareAhead[i] = i == channel.first ? 1 : cell.ahead * cells_.perLength[i];
      cells_.gap[i] = cell.ahead + cells[i + 1].behind;
      cells_.rise[i] = cells[i + 1].bed - cell.bed;
      cells_.contraction[i] = cell.contraction;
      cells_.expansion[i] = cell.expansion;
      cells_.longerLeft[i] = cell.longerLeft;
      cells_.longerRight[i] = cell.longerRight;
      cells_.unlikeness[i] = unlikenessOf(cell.table, cells[i + 1].table);
    }
  }
}

void Channels::survey() {
  for (size_t i = 0; i < size(); i++) {
    cells_.area[i] = water().area[i] < 0 ? std::nan("") : water().area[i];
    cells_.discharge[i] = water().discharge[i];
  }
  rate_ = sweeps_.measure(cells_, 0, size());
}

size_t Channels::fastestCell() const {
  size_t fastest = 0;
  double highest = 0;
  for (size_t i = 0; i < size(); i++) {
    if (!std::isfinite(cells_.area[i] + cells_.discharge[i])) return i;
    const double rate = cells_.depth[i] > 0 ? speedWith(i, 0) * cells_.perLength[i] : 0;
    if (rate > highest) fastest = i, highest = rate;
  }
  return fastest;
}

// Water that is taken takes its momentum along.
double Channels::addVolume(size_t cell, double volume) {
  const double before = cells_.area[cell];
  cells_.area[cell] = std::max(before + volume * cells_.perLength[cell], 0.0);
  if (volume < 0 && before > 0) cells_.discharge[cell] *= cells_.area[cell] / before;
  const double rate = sweeps_.measure(cells_, cell, cell + 1);
  if (rate > rate_ || std::isnan(rate)) rate_ = rate;
  return std::max(volume, -before * length(cell));
}

Wetted Channels::wetted(size_t cell, double depth) const {
  const Layer* near = cells_.layers[cell];
  return cells_.tables[cell].at(depth, near);
}

double Channels::criticalDischarge(size_t cell, double depth) const {
  const Table& table = cells_.tables[cell];
  return river::criticalDischarge(table, table.find<&Layer::depth>(depth, cells_.layers[cell]), depth);
}

void Channels::place(size_t cell, double depth, double discharge) {
  cells_.area[cell] = wetted(cell, depth).area;
  cells_.discharge[cell] = discharge;
  sweepsFor<Simd::Scalar>().measure(cells_, cell, cell + 1);
}

double Channels::speedWith(size_t cell, double volume) const {
  const Layer* near = cells_.layers[cell];
  const double area = cells_.area[cell] + volume * cells_.perLength[cell];
  const double celerity = cells_.tables[cell].holding(area, near).celerity();
  return std::abs(cells_.velocity[cell]) + std::max({celerity, cells_.celerity[cell], near->fastest});
}

double Channels::levelWith(size_t cell, double volume) const {
  const Layer* near = cells_.layers[cell];
  const double area = std::max(cells_.area[cell] + volume * cells_.perLength[cell], 0.0);
  return beds_[cell] + cells_.tables[cell].holding(area, near).depth;
}

double Channels::storedVolume() const {
  Sum total;
  for (size_t i = 0; i < size(); i++) total.add(cells_.area[i] * length(i));
  return total.value();
}

OpenEnd Channels::open(End end) const {
  const size_t i = cellAt(end);
  return {cells_.tables[i],
          cells_.layers[i],
          beds_[i],
          cells_.depth[i],
          (end.isDownstream ? 1 : -1) * cells_.discharge[i],
          {cells_.carrying[i], cells_.celerity[i]}};
}

double Channels::mostOutflow(End end, double dt) const {
  const size_t i = cellAt(end);
  const double supply = cells_.area[i] * length(i) / dt;
  if (channels_[end.channel].first == channels_[end.channel].last) return 0.5 * supply;
  return std::max(supply + (end.isDownstream ? cells_.flowBehind[i] : -cells_.flowAhead[i]), 0.0);
}

void Channels::impose(End end, const OpenEnd& open, const EndState& state) {
  const size_t i = cellAt(end);
  const double force = open.momentum(state) - cells_.discharge[i] * cells_.velocity[i];
  (end.isDownstream ? cells_.flowAhead : cells_.flowBehind)[i] =
      end.isDownstream ? state.outflow : -state.outflow;
  (end.isDownstream ? cells_.forceAhead : cells_.forceBehind)[i] = end.isDownstream ? force : -force;
}

double Channels::spare(size_t cell, double withdrawal, double dt) {
  const double left = cells_.area[cell] * length(cell) / dt + gain(cell);
  const double spared = std::clamp(-left, 0.0, withdrawal);
  cells_.lateral[cell] += spared;
  return spared;
}

void Channels::update(double dt) { rate_ = sweeps_.update(cells_, dt); }

std::array<double, 2> Channels::takeRates(size_t cell) {
  const double gained = gain(cell);
  cells_.lateral[cell] = cells_.joining[cell] = 0;
  const double force = cells_.forceBehind[cell] + cells_.forceAhead[cell];
  return {gained * cells_.perLength[cell], -force * cells_.perLength[cell]};
}

}  // namespace freshet::river
