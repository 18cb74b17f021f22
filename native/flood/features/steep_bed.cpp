#include "flood/features/steep_bed.h"

#include <algorithm>

namespace freshet::flood {
namespace {

// 72°. Steeper ground is a step, which water falls over and does not follow.
constexpr double kSteepest = 3;
// From the one Froude number to the other, water comes to follow the curves of its bed. Slower water passes
// over them.
constexpr double kFollowsFrom = 0.5, kFollowsAt = 1;

double gentlerOf(double a, double b) { return std::clamp(0.0, std::min(a, b), std::max(a, b)); }
double dotOf(Vector a, Vector b) { return a[0] * b[0] + a[1] * b[1]; }

}  // namespace

SteepBed::SteepBed(Block& cells, const Lattice& lattice, const SteepBedSetup& setup)
    : cells_(cells),
      lattice_(lattice),
      faces_(cells),
      setup_(setup),
      pushX_(cells.newField()),
      pushY_(cells.newField()) {}

// As in the sweep, slopes go on across an open face, and end at a wall.
SteepBed::Relief SteepBed::reliefAlong(const Square& one, Side behind) const {
  struct Half {
    double bed = 0, level = 0;
    bool isFollowed = false;
  };
  const Face back = one.face(behind), front = one.face(opposite(behind));
  const auto halfOver = [&](const Face& face, double sign) -> Half {
    if (face.kind != FaceKind::Joined) return {};
    const double bed = sign * (cells_.bed[face.beyond] - cells_.bed[one.cell]) / face.distance;
    return {bed, bed + sign * (cells_.depth[face.beyond] - cells_.depth[one.cell]) / face.distance,
            cells_.isWet(face.beyond) && std::abs(bed) <= kSteepest};
  };
  Half before = halfOver(back, -1), after = halfOver(front, 1);
  if (back.kind == FaceKind::Open) before = after;
  if (front.kind == FaceKind::Open) after = before;
  Relief relief{gentlerOf(before.bed, after.bed), gentlerOf(before.level, after.level)};
  if (!before.isFollowed && !after.isFollowed) return relief;
  const double from = (before.isFollowed ? before : after).bed, to = (after.isFollowed ? after : before).bed;
  relief.slope = 0.5 * (from + to);
  relief.slopeSquared = 0.5 * (from * from + to * to);
  relief.curvature = (to - from) / front.distance;
  return relief;
}

// ∂²z/∂x∂y, as the mean over those corners of the cell that have water all round.
double SteepBed::twistAt(const Square& one) const {
  double sum = 0;
  int corners = 0;
  const auto isFollowed = [&](size_t from, const Face& face) {
    return face.kind == FaceKind::Joined && cells_.isWet(face.beyond) &&
           std::abs(cells_.bed[face.beyond] - cells_.bed[from]) <= kSteepest * face.distance;
  };
  for (const Face& x : {one.face(Side::West), one.face(Side::East)}) {
    for (const Face& y : {one.face(Side::South), one.face(Side::North)}) {
      if (!isFollowed(one.cell, x) || !isFollowed(one.cell, y)) continue;
      const Face onwards = faces_.squareAt(x.beyond, lattice_).face(static_cast<Side>(y.side));
      if (!isFollowed(x.beyond, onwards)) continue;
      sum += x.outX * y.outY *
             ((cells_.bed[onwards.beyond] - cells_.bed[x.beyond]) -
              (cells_.bed[y.beyond] - cells_.bed[one.cell]));
      corners++;
    }
  }
  return corners > 0 ? sum / (corners * one.area()) : 0;
}

// It is taken at no more than the speed that an implicit step would leave, or a film would swing. `pulled` is
// the velocity after a step without friction, and the tilts are the squares of slopes.
double SteepBed::furtherFriction(size_t cell, Vector pulled, double tilt, double tiltAlong, double dt) const {
  const double depth = cells_.depth[cell], discharge = cells_.discharge(cell);
  const double normalDepth = depth / std::sqrt(1 + tilt);
  const double drag =
      frictionCoefficient(cells_.numerics.resistance.law, cells_.roughness[cell], normalDepth, discharge) *
      std::sqrt(1 + tiltAlong) / normalDepth;
  const double free = std::sqrt(dotOf(pulled, pulled));
  const double speed = std::min(free / (0.5 + std::sqrt(0.25 + dt * drag * free)), discharge / depth);
  return (drag - cells_.frictionAt(cell) / depth) * speed * speed;
}

double SteepBed::findPush(const Square& one, double dt) const {
  const size_t cell = one.cell;
  const double depth = cells_.depth[cell];
  const Vector u{cells_.qx[cell] / depth, cells_.qy[cell] / depth};
  const double speed = std::sqrt(dotOf(u, u));
  const Vector along = speed > 0 ? Vector{u[0] / speed, u[1] / speed} : Vector{};
  const Relief x = reliefAlong(one, Side::West), y = reliefAlong(one, Side::South);
  const Vector bed{x.bed, y.bed}, level{x.level, y.level};
  const auto limited = [](double tilt) { return std::clamp(tilt, 0.0, kSteepest * kSteepest); };
  const double tilt = limited(dotOf(bed, level));
  const double gravity = kGravity / (1 + tilt);

  const double froude = speed / std::sqrt(gravity * depth);
  const double follows = std::min((froude - kFollowsFrom) / (kFollowsAt - kFollowsFrom), 1.0);
  double lift = 0;
  if (follows > 0) {
    lift = follows *
           (u[0] * u[0] * x.curvature + 2 * u[0] * u[1] * twistAt(one) + u[1] * u[1] * y.curvature) /
           (1 + x.slopeSquared + y.slopeSquared);
  }
  // The bed turns the water by all of that, so that it keeps its speed even over a kink. The rest of the
  // level's slope gets only what a curve of four depths' radius could give.
  const double weight = std::clamp(lift, -gravity, 0.25 * speed * speed / depth);
  const double turning = lift * dotOf(along, {x.slope, y.slope}) - weight * dotOf(along, bed);
  Vector pull{}, pulled{};
  for (const int axis : {0, 1}) {
    pull[axis] = -(gravity + weight) * level[axis] - turning * along[axis];
    pulled[axis] = u[axis] + dt * pull[axis];
  }
  const double tiltAlong = limited(dotOf(along, bed) * dotOf(along, level));
  const double friction = tilt > 0 && speed > 0 ? furtherFriction(cell, pulled, tilt, tiltAlong, dt) : 0;
  pushX_.set(cell, pull[0] + kGravity * level[0] - friction * along[0]);
  pushY_.set(cell, pull[1] + kGravity * level[1] - friction * along[1]);
  return depth * (gravity + lift) / kGravity;
}

void SteepBed::findPushes(double dt) {
  lowest_.assign(static_cast<size_t>(cells_.crew.size()), *setup_.suction);
  faces_.forEachCell([&](const auto& one, int member) {
    const size_t cell = one.cell;
    if (!cells_.isWet(cell)) return pushX_.set(cell, 0), pushY_.set(cell, 0), setup_.pressure.set(cell, 0);
    const double head = findPush(faces_.squareAt(cell, lattice_), dt);
    setup_.pressure.set(cell, head);
    if (head < lowest_[member].head) lowest_[member] = {head, static_cast<double>(cell)};
  });
  *setup_.suction = std::ranges::min(lowest_, {}, &Suction::head);
}

// For the first record. Later ones have the pressure of the step that led to them.
void SteepBed::survey(double time) {
  if (time == 0) findPushes(0);
}

}  // namespace freshet::flood
