// The state of the cells, and what changes it once the fluxes are known.

#include "river/channels.h"

#include <algorithm>
#include <utility>

#include "core/sum.h"
// The target comes after all other headers, and before the kernels.
#include "core/simd/scalar.h"
#include "hydraulics/friction.h"

namespace freshet::river {
namespace {

constexpr double kViscosity = 1.31e-6;  // m²/s, of water at 10 °C

// 1 / √λ of Colebrook and White, from Barr's estimate and one substitution.
double colebrook(double relativeGrain, double reynolds) {
  const double guess = std::max(-2 * std::log10(relativeGrain + 5.1286 / std::pow(reynolds, 0.89)), 1.0);
  return std::max(-2 * std::log10(relativeGrain + 2.51 * guess / reynolds), 1.0);
}

// The tables hold Colebrook's friction at a Reynolds number of ten million. Laminar flow is not modelled.
double viscousFactor(double grain, double radius, double velocity) {
  const double relative = grain / (14.84 * radius);
  const double ratio = colebrook(relative, 1e7) /
                       colebrook(relative, std::max(4 * radius * std::abs(velocity) / kViscosity, 4000.0));
  return ratio * ratio;
}

}  // namespace

Channels::Channels(const std::vector<CellSetup>& cells, std::vector<Channel> channels, const Water& water)
    : channels_(std::move(channels)),
      water_(water),
      predicted_(cells.size()),
      fluxes_(cells.size() + channels_.size()) {
  for (const CellSetup& cell : cells) {
    const Layer* bottom = cell.table.bottom();
    const double length = cell.behind + cell.ahead;
    cells_.push_back(
        {cell, length, 1 / length, cell.ahead > 0 ? 0.5 / cell.ahead : 0, bottom, bottom, bottom});
  }
}

void Channels::derive(size_t i, double dt) {
  Cell& cell = cells_[i];
  const Wetted wetted = cell.table.holding(water_.area[i], cell.layer);
  double& discharge = water_.discharge[i];
  water_.depth[i] = wetted.depth;
  if (!(wetted.depth > kDryDepth)) {
    cell.h = cell.u = cell.width = 0;
    discharge *= 0;  // a NaN stays, to be found
    return;
  }
  const double perimeter = cell.layer->perimeterAt(wetted.depth);
  const double inverse = 1 / (wetted.area * perimeter);
  const double radius = wetted.area * wetted.area * inverse;
  const double n = cell.layer->manningAt(wetted.depth);
  cell.h = wetted.depth;
  cell.width = wetted.width;
  cell.perArea = inverse * perimeter;
  cell.drag = kGravity * n * n * cell.perArea * scalar::powerMinusFourThirds(static_cast<float>(radius));
  const auto dragAt = [&] {
    return cell.grain < 0 ? cell.drag
                          : cell.drag * viscousFactor(cell.grain, radius, discharge * cell.perArea);
  };
  if (dt > 0) discharge *= scalar::keptUnderDrag(dt * dragAt(), std::abs(discharge));
  cell.drag = dragAt();
  cell.u = discharge * cell.perArea;
}

// A face between a narrow cell and a wide one is up to twice as wide as the first, and fills it that much
// sooner.
void Channels::findRate() {
  rate_ = 0;
  double probe = 0;
  for (const Channel& channel : channels_) {
    for (size_t i = channel.first; i <= channel.last; i++) {
      const Cell& cell = cells_[i];
      water_.maxDepth[i] = std::max(water_.maxDepth[i], water_.depth[i]);
      probe += water_.area[i] + water_.discharge[i];
      if (cell.h == 0) continue;
      const double widest = std::max({cell.width, cells_[i > channel.first ? i - 1 : i].width,
                                      cells_[i < channel.last ? i + 1 : i].width});
      const double celerity =
          std::max(cell.layer->fastest, std::sqrt(kGravity * water_.area[i] / cell.width));
      const double rate = (std::abs(cell.u) + celerity) * cell.perLength * 2 * widest;
      if (rate <= rate_ * (widest + cell.width)) continue;
      rate_ = rate / (widest + cell.width);
      fastest_ = i;
    }
  }
  if (std::isfinite(probe)) return;
  rate_ = std::nan("");
  for (fastest_ = 0;
       fastest_ + 1 < size() && std::isfinite(water_.area[fastest_] + water_.discharge[fastest_]);)
    fastest_++;
}

void Channels::survey() {
  for (size_t i = 0; i < size(); i++) {
    if (water_.area[i] < 0) water_.area[i] = std::nan("");
    derive(i, 0);
  }
  findRate();
}

void Channels::addVolume(size_t cell, double volume) {
  const double before = water_.area[cell];
  water_.area[cell] = std::max(before + volume * cells_[cell].perLength, 0.0);
  if (volume < 0 && before > 0) water_.discharge[cell] *= water_.area[cell] / before;
  derive(cell, 0);
}

double Channels::speedWith(size_t cell, double volume) const {
  const Cell& one = cells_[cell];
  const Layer* near = one.layer;
  const double celerity = one.table.holding(water_.area[cell] + volume * one.perLength, near).celerity();
  return std::abs(one.u) + std::max(celerity, near->fastest);
}

double Channels::storedVolume() const {
  Sum total;
  for (size_t i = 0; i < size(); i++) total.add(water_.area[i] * cells_[i].length);
  return total.value();
}

OpenEnd Channels::endNow(End end) const {
  const size_t i = cellAt(end);
  const Cell& cell = cells_[i];
  return {cell.table, cell.layer, cell.bed, cell.h, (end.isDownstream ? 1 : -1) * water_.discharge[i]};
}

OpenEnd Channels::endPredicted(End end) const {
  const size_t i = cellAt(end);
  const Cell& cell = cells_[i];
  const Side& side = end.isDownstream ? predicted_[i].ahead : predicted_[i].behind;
  const Layer* near = cell.layer;
  const double most =
      cell.table.at(side.depth, near).area * std::max(2 * std::abs(cell.u), std::sqrt(kGravity * cell.h));
  return {cell.table, near, cell.bed + ((cell.h - side.depth) + side.level), side.depth,
          (end.isDownstream ? 1 : -1) * std::clamp(side.discharge, -most, most)};
}

double Channels::mostOutflow(End end, double dt) const {
  const size_t i = cellAt(end);
  const bool isShared = channels_[end.channel].first == channels_[end.channel].last;
  return (isShared ? 0.5 : 1) * water_.area[i] * cells_[i].length / dt;
}

void Channels::impose(End end, const OpenEnd& open, const EndState& state) {
  const double momentum = open.momentum(state);
  faceAt(end) = {end.isDownstream ? state.outflow : -state.outflow, momentum, momentum};
}

// A cell that would be overdrawn lets its outflows run only until it is empty. What an end takes is promised
// to a junction or a structure already, so the inner face yields.
void Channels::limitOutflows(size_t number, double dt) {
  const Channel& channel = channels_[number];
  for (size_t i = channel.first; i <= channel.last; i++) {
    Flux& behind = fluxes_[i + number];
    Flux& ahead = fluxes_[i + number + 1];
    const double back = std::max(-behind.mass, 0.0);
    const double on = std::max(ahead.mass, 0.0);
    const double supply = water_.area[i] * cells_[i].length;
    if ((back + on) * dt <= supply) continue;
    const double promised = (i == channel.first ? back : 0) + (i == channel.last ? on : 0);
    if (promised == back + on) continue;
    const double share = std::clamp((supply / dt - promised) / (back + on - promised), 0.0, 1.0);
    const auto throttle = [&](Flux& flux) {
      const double withheld = (1 - share) * flux.mass * cells_[i].u;
      flux = {share * flux.mass, flux.behind - withheld, flux.ahead - withheld};
    };
    if (back > 0 && i > channel.first) throttle(behind);
    if (on > 0 && i < channel.last) throttle(ahead);
  }
}

void Channels::update(double dt) {
  for (size_t number = 0; number < channels_.size(); number++) {
    limitOutflows(number, dt);
    for (size_t i = channels_[number].first; i <= channels_[number].last; i++) {
      const Cell& cell = cells_[i];
      const Flux& behind = fluxes_[i + number];
      const Flux& ahead = fluxes_[i + number + 1];
      const double pace = dt * cell.perLength;
      const double before = water_.area[i];
      const double area = std::max(before + pace * (behind.mass - ahead.mass), 0.0);
      double discharge = water_.discharge[i] + pace * (behind.ahead - ahead.behind - predicted_[i].gravity);
      if (before > 2 * area) {
        // What is left of a cell that has all but emptied is no faster than the front of a dam break.
        const double most = area * (std::abs(cell.u) + 4 * std::sqrt(kGravity * cell.h));
        discharge = std::clamp(discharge, -most, most);
      }
      water_.area[i] = area;
      water_.discharge[i] = discharge;
      water_.passing[i] = 0.5 * (behind.mass + ahead.mass);
    }
  }
  for (size_t i = 0; i < size(); i++) derive(i, dt);
  if (forgetting_ > 0) pullToMeans();
  findRate();
}

void Channels::damp(double steps) {
  forgetting_ = 1 / steps;
  means_.assign(water_.area.begin(), water_.area.end());
  means_.insert(means_.end(), water_.discharge.begin(), water_.discharge.end());
}

void Channels::pullToMeans() {
  const auto pull = [&](double& value, double& mean) {
    const double excess = value - mean;
    value -= 4 * forgetting_ * excess;
    mean += forgetting_ * excess;
  };
  for (size_t i = 0; i < size(); i++) {
    pull(water_.area[i], means_[i]);
    pull(water_.discharge[i], means_[size() + i]);
    derive(i, 0);
  }
}

}  // namespace freshet::river
