#include "flood/features/secondary_flow.h"

#include <algorithm>

namespace freshet::flood {
namespace {

// Thinner water has no profile to speak of.
constexpr double kProfileDepth = 0.01;
// s over the shear velocity, of a logarithmic profile: 3 / 2κ. It goes with ν = κ u* h / 6.
constexpr double kLogarithmic = 1.5 / 0.41;
// Of s over u in uniform flow. Among large stones a straight profile would run backwards at the bed.
constexpr double kMostSheared = 0.5;

double lengthOf(Vector vector) { return std::sqrt(vector[0] * vector[0] + vector[1] * vector[1]); }

}  // namespace

SecondaryFlow::SecondaryFlow(Cells& cells, const SecondaryFlowSetup& setup)
    : cells_(cells),
      faces_(cells),
      viscosity_(setup.viscosity),
      profile_{cells.mirror(setup.profile[0]), cells.mirror(setup.profile[1])},
      velocity_{cells.newField(), cells.newField()},
      isInside_(cells.newField()),
      push_{cells.newField(), cells.newField()} {}

bool SecondaryFlow::hasProfile(size_t cell) const { return cells_.depth[cell] > kProfileDepth; }

SecondaryFlow::Shear SecondaryFlow::shearIn(size_t cell) const {
  const Vector u = velocityIn(cell), s = profileIn(cell);
  const double depth = cells_.depth[cell], speed = lengthOf(u);
  const double given = 12 * viscosity_ / (depth * depth);
  const double friction = speed > 0 ? cells_.frictionAt(cell) : 0;
  if (!(friction > 0)) return {.mixing = given};
  const double plain = friction * speed / depth;
  const double uniform =
      std::min(viscosity_ > 0 ? 3 * plain / given : kLogarithmic * std::sqrt(friction), kMostSheared);
  const double atBed =
      friction * lengthOf({u[0] - s[0], u[1] - s[1]}) / (depth * (1 - uniform) * (1 - uniform));
  return {uniform, plain, atBed, 3 * plain / uniform};
}

void SecondaryFlow::findVelocities() {
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    bool isInside = hasProfile(one.cell);
    if (isInside) {
      one.forEachFace([&](const Face& face) {
        isInside = isInside && (face.kind == FaceKind::Open ||
                                (face.kind == FaceKind::Joined && hasProfile(face.beyond)));
      });
    }
    isInside_.set(one.cell, isInside ? 1 : 0);
    if (!hasProfile(one.cell)) return;
    velocity_[0].set(one.cell, cells_.qx[one.cell] / cells_.depth[one.cell]);
    velocity_[1].set(one.cell, cells_.qy[one.cell] / cells_.depth[one.cell]);
  });
  cells_.exchange({velocity_[0], velocity_[1], isInside_});
}

// Upwind, with the shear and the mixing implicit. Water that has no profile yet gets that of uniform flow. So
// does water at a wall, where no current can cross the stream, and where the steps of an oblique one would
// stir it.
template <class Cell>
Vector SecondaryFlow::carriedOn(const Cell& one, double dt) const {
  const Vector u = velocityIn(one.cell), s = profileIn(one.cell);
  const Shear shear = shearIn(one.cell);
  if (s == Vector{} || isInside_[one.cell] == 0) return {shear.uniform * u[0], shear.uniform * u[1]};
  const auto counts = [&](size_t cell) { return isInside_[cell] > 0; };
  const std::array<Vector, 2> ofVelocity =
      one.gradients(std::array{&velocity_[0].view(), &velocity_[1].view()}, counts);
  Vector gained{};
  double entering = 0;
  one.forEachFace([&](const Face& face) {
    if (face.kind != FaceKind::Joined || !counts(face.beyond)) return;
    const double inwards = std::max(-face.outwards(u[0], u[1]), 0.0) / face.span;
    entering += inwards;
    for (const int k : {0, 1}) gained[k] += inwards * (profile_[k][face.beyond] - s[k]);
  });
  Vector next{};
  for (const int k : {0, 1}) {
    const double change = gained[k] / std::max(dt * entering, 1.0) - s[0] * ofVelocity[k][0] -
                          s[1] * ofVelocity[k][1] + 3 * shear.atBed * u[k];
    next[k] = (s[k] + dt * change) / (1 + dt * (3 * shear.atBed + shear.mixing));
  }
  // A profile that is steeper still would be an eddy.
  const double size = lengthOf(next), most = lengthOf(u);
  return size > most ? Vector{next[0] * most / size, next[1] * most / size} : next;
}

// As the sweep has the bed's own law, this is what the profile adds to it. That fades where friction settles
// the flow within a step.
template <class Cell>
Vector SecondaryFlow::pushIn(const Cell& one) const {
  const size_t cell = one.cell;
  const Vector u = velocityIn(cell), s = profileIn(cell);
  if (s == Vector{}) return {};
  const double depth = cells_.depth[cell];
  const Shear shear = shearIn(cell);
  const double longestStep = cells_.reachOf(cell) / std::sqrt(kGravity * depth);
  const double kept = 1 / (1 + 3 * longestStep * std::max(shear.atBed, shear.plain));
  Vector push{};
  for (const int k : {0, 1}) push[k] = kept * (shear.plain * u[k] - shear.atBed * (u[k] - s[k]));
  one.forEachFace([&](const Face& face) {
    if (face.kind != FaceKind::Joined || !hasProfile(face.beyond)) return;
    const Vector other = profileIn(face.beyond);
    // The flux through the face is the mean of the two, over the depth that they share.
    const double weight = std::min(cells_.depth[face.beyond] / depth, 1.0) / (6 * face.span);
    for (const int k : {0, 1})
      push[k] -= weight * (face.outwards(other[0], other[1]) * other[k] - face.outwards(s[0], s[1]) * s[k]);
  });
  return push;
}

void SecondaryFlow::findPushes() {
  cells_.exchange({profile_[0], profile_[1]});
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    const Vector push = hasProfile(one.cell) ? pushIn(one) : Vector{};
    for (const int k : {0, 1}) push_[k].set(one.cell, push[k]);
  });
  cells_.exchange({push_[0], push_[1]});
}

void SecondaryFlow::survey(double /*time*/) {
  findVelocities();
  findPushes();
}

void SecondaryFlow::afterSweep(double dt) {
  findVelocities();
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    const Vector next = hasProfile(one.cell) ? carriedOn(one, dt) : Vector{};
    for (const int k : {0, 1}) push_[k].set(one.cell, next[k]);
  });
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    for (const int k : {0, 1}) profile_[k].set(one.cell, push_[k][one.cell]);
  });
  findPushes();
}

}  // namespace freshet::flood
