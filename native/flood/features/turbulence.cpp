#include "flood/features/turbulence.h"

#include <algorithm>

namespace freshet::flood {
namespace {

// Thinner water has no eddies to speak of.
constexpr double kMixingDepth = 1e-3;

// Rastogi and Rodi (1978).
constexpr double kMu = 0.09;
constexpr double kRootMu = 0.3;
constexpr double kProduction = 1.44;
constexpr double kDecay = 1.92;
constexpr double kPrandtlOfDissipation = 1.3;
constexpr double kLeastEnergy = 1e-10;
constexpr double kLeastDissipation = 1e-14;

double square(double value) { return value * value; }

// 2 S:S, of the strain rate S.
double strainSquared(const std::array<Vector, 2>& gradients) {
  const auto& [u, v] = gradients;
  return 2 * square(u[0]) + 2 * square(v[1]) + square(u[1] + v[0]);
}

}  // namespace

Turbulence::Turbulence(Cells& cells, const TurbulenceSetup& setup)
    : cells_(cells),
      faces_(cells),
      setup_(setup),
      u_(cells.newField()),
      v_(cells.newField()),
      pushX_(cells.newField()),
      pushY_(cells.newField()) {
  for (RealArray* field : {&setup_.viscosity, &setup_.energy, &setup_.dissipation})
    *field = cells.mirror(*field);
  if (!faces_.hasPolygons()) return;
  for (auto& gradient : gradients_) gradient = {cells.newField(), cells.newField()};
}

bool Turbulence::mixes(size_t cell) const { return cells_.depth[cell] > kMixingDepth; }

template <class Cell, class Visit>
void Turbulence::forEachNeighbour(const Cell& one, const Visit& visit) const {
  const double perDepth = 1 / cells_.depth[one.cell];
  one.forEachFace([&](const Face& face) {
    if (face.kind != FaceKind::Joined || !mixes(face.beyond)) return;
    const double viscosity = 0.5 * (setup_.viscosity[one.cell] + setup_.viscosity[face.beyond]);
    visit(face, viscosity * std::min(cells_.depthThrough(one.cell, face) * perDepth, 1.0) /
                    (face.span * face.distance));
  });
}

template <class Cell>
std::array<Vector, 2> Turbulence::gradientsIn(const Cell& one) const {
  return one.gradients(std::array{&u_.view(), &v_.view()}, [&](size_t cell) {
    bool counts = mixes(cell);
    if (!counts || cells_.terrain == nullptr) return counts;
    one.forEachFace([&](const Face& face) {
      if (face.beyond == cell) counts = cells_.depthThrough(one.cell, face) > kMixingDepth;
    });
    return counts;
  });
}

template <class Cell>
double Turbulence::viscosityIn(const Cell& one) const {
  const size_t cell = one.cell;
  switch (setup_.model) {
    case TurbulenceModel::Constant:
      return setup_.coefficient;
    case TurbulenceModel::Fischer:
      return setup_.coefficient * std::sqrt(cells_.frictionAt(cell)) * cells_.discharge(cell);
    case TurbulenceModel::Smagorinsky:
      return square(setup_.coefficient) * one.area() * std::sqrt(strainSquared(gradientsIn(one)));
    case TurbulenceModel::KEpsilon:
      break;
  }
  const double energy = setup_.energy[cell];
  if (!(energy > 0)) return 0;
  // No stress may exceed what the energy can bear (Durbin 1996), which also keeps its production in bounds.
  return std::min(kMu * energy * energy / std::max(setup_.dissipation[cell], kLeastDissipation),
                  energy / std::sqrt(3 * strainSquared(gradientsIn(one))));
}

void Turbulence::findVelocities() {
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    if (!mixes(one.cell)) return;
    u_.set(one.cell, cells_.qx[one.cell] / cells_.depth[one.cell]);
    v_.set(one.cell, cells_.qy[one.cell] / cells_.depth[one.cell]);
  });
  cells_.exchange({u_, v_});
}

template <class Cell>
double Turbulence::findPush(const Cell& one) const {
  const size_t cell = one.cell;
  Vector push{};
  double rate = 0;
  forEachNeighbour(one, [&](const Face& face, double weight) {
    for (size_t k = 0; k < 2; k++) {
      const OwnReals& velocity = k == 0 ? u_ : v_;
      double change = velocity[face.beyond] - velocity[cell];
      // Only the part of it that lies across the face counts.
      if constexpr (Cell::kIsSkewed) {
        const auto& [x, y] = gradients_[k];
        change -= 0.5 * face.aside * face.leftwards(x[cell] + x[face.beyond], y[cell] + y[face.beyond]);
      }
      push[k] += weight * change;
    }
    rate += weight;
  });
  one.forEachFace([&](const Face& face) {
    if (!setup_.wallsHold || face.kind != FaceKind::Wall) return;
    const double weight = 2 * setup_.viscosity[cell] / (face.span * face.distance);
    const double held = weight * face.leftwards(u_[cell], v_[cell]);
    push = {push[0] + held * face.outY, push[1] - held * face.outX};
    rate += weight;
  });
  pushX_.set(cell, push[0]);
  pushY_.set(cell, push[1]);
  return rate;
}

void Turbulence::findStresses() {
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    setup_.viscosity.set(one.cell, mixes(one.cell) ? std::min(viscosityIn(one), setup_.maxViscosity) : 0);
    if (!faces_.hasPolygons() || !mixes(one.cell)) return;
    const std::array<Vector, 2> found = gradientsIn(one);
    for (size_t k = 0; k < 4; k++) gradients_[k / 2][k % 2].set(one.cell, found[k / 2][k % 2]);
  });
  cells_.exchange({setup_.viscosity});
  rates_.assign(static_cast<size_t>(cells_.crew.size()), 0);
  faces_.forEachCell([&](const auto& one, int member) {
    if (!mixes(one.cell)) return pushX_.set(one.cell, 0), pushY_.set(one.cell, 0);
    const double rate = findPush(one);
    if (rate > rates_[member]) rates_[member] = rate;
  });
  cells_.exchange({pushX_, pushY_});
  rate_ = cells_.split.most(std::ranges::max(rates_));
}

// Upwind, with both sinks implicit, so that k and ε stay positive at any step that the flow allows.
template <class Cell>
void Turbulence::transport(const Cell& one, double dt) const {
  const size_t cell = one.cell;
  const double energy = std::max(setup_.energy[cell], kLeastEnergy);
  const double dissipation = std::max(setup_.dissipation[cell], kLeastDissipation);
  double weights[2] = {};
  double sums[2] = {};
  forEachNeighbour(one, [&](const Face& face, double weight) {
    const double inwards =
        weight > 0 || cells_.terrain == nullptr ? -face.outwards(u_[cell], v_[cell]) / face.span : 0;
    const double ofEnergy = dt * (std::max(inwards, 0.0) + weight);
    const double ofDissipation = dt * (std::max(inwards, 0.0) + weight / kPrandtlOfDissipation);
    weights[0] += ofEnergy;
    weights[1] += ofDissipation;
    sums[0] += ofEnergy * setup_.energy[face.beyond];
    sums[1] += ofDissipation * setup_.dissipation[face.beyond];
  });
  const double depth = cells_.depth[cell];
  const double speed = cells_.discharge(cell) / depth;
  const double friction = cells_.frictionAt(cell);
  const double byShear = setup_.viscosity[cell] * strainSquared(gradientsIn(one));
  const double byBed = friction * speed * speed * speed / depth;
  const double dissipationByBed = kDecay * kRootMu / std::sqrt(setup_.coefficient) * friction *
                                  std::sqrt(std::sqrt(friction)) * square(speed * speed / depth);
  const double turnover = dissipation / energy;
  pushX_.set(cell, (energy + sums[0] + dt * (byShear + byBed)) / (1 + weights[0] + dt * turnover));
  pushY_.set(cell, (dissipation + sums[1] + dt * (kProduction * turnover * byShear + dissipationByBed)) /
                       (1 + weights[1] + dt * kDecay * turnover));
}

void Turbulence::survey(double /*time*/) {
  findVelocities();
  cells_.exchange({setup_.energy, setup_.dissipation});
  findStresses();
}

void Turbulence::afterSweep(double dt) {
  findVelocities();
  if (setup_.model == TurbulenceModel::KEpsilon) {
    faces_.forEachCell([&](const auto& one, int /*member*/) {
      if (mixes(one.cell)) transport(one, dt);
    });
    faces_.forEachCell([&](const auto& one, int /*member*/) {
      setup_.energy.set(one.cell, mixes(one.cell) ? pushX_[one.cell] : 0);
      setup_.dissipation.set(one.cell, mixes(one.cell) ? pushY_[one.cell] : 0);
    });
    cells_.exchange({setup_.energy, setup_.dissipation});
  }
  findStresses();
}

}  // namespace freshet::flood
