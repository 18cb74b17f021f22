#include "flood/features/steep_bed.h"

#include <algorithm>

#include "core/simd/scalar.h"
#include "hydraulics/slopes.h"

namespace freshet::flood {
namespace {

// 72°. Steeper ground is a step, which water falls over and does not follow.
constexpr double kSteepest = 3;
// From the one Froude number to the other, water comes to follow the curves of its bed. Slower water passes
// over them.
constexpr double kFollowsFrom = 0.5, kFollowsAt = 1;
// The slope of a smooth curve changes by less than this from cell to cell, and that of a kink by twice as
// much.
constexpr double kSmooth = 0.15;
constexpr double kHeaviest = 10 * kGravity;

double dotOf(Vector a, Vector b) { return a[0] * b[0] + a[1] * b[1]; }

}  // namespace

SteepBed::SteepBed(Block& cells, const Lattice& lattice, const SteepBedSetup& setup)
    : cells_(cells),
      lattice_(lattice),
      faces_(cells),
      setup_(setup),
      pushX_(cells.newField()),
      pushY_(cells.newField()) {}

bool SteepBed::isFollowed(size_t cell, const Face& face) const {
  return face.kind == FaceKind::Joined && cells_.isWet(face.beyond) &&
         std::abs(cells_.bed[face.beyond] - cells_.bed[cell]) <= kSteepest * face.distance;
}

// They are the sweep's own, so that taking a part of its pull away cannot push water uphill.
SteepBed::Incline SteepBed::inclineAlong(const Square& one, Side behind) const {
  const Face back = one.face(behind), front = one.face(opposite(behind));
  const double depth = cells_.depth[one.cell];
  scalar::Line<double> line{};
  line.limit = cells_.numerics.limiter / 2;
  line.shallowest = 1;
  const auto changeOver = [&](const Face& face, double sign) -> scalar::Change<double> {
    if (face.kind != FaceKind::Open && (face.beyond == kNoCell || !cells_.isWet(face.beyond)))
      line.shallowest = 0;
    if (face.kind != FaceKind::Joined) return {};
    return {sign * (cells_.depth[face.beyond] - depth),
            sign * (cells_.bed[face.beyond] - cells_.bed[one.cell]), 0, 0};
  };
  line.behind = changeOver(back, -1), line.ahead = changeOver(front, 1);
  if (back.kind == FaceKind::Open) line.behind.z = line.ahead.z;
  if (front.kind == FaceKind::Open) line.ahead.z = line.behind.z;
  scalar::allowForShore<false>(line);
  const double level = cells_.numerics.order == 1 ? scalar::slopesAlong<1, true>(line, depth).level
                                                  : scalar::slopesAlong<2, true>(line, depth).level;
  return {scalar::minmod(line.behind.z, line.ahead.z) / front.distance, 2 * level / front.distance};
}

SteepBed::Curve SteepBed::curveAlong(const Square& one, Side behind) const {
  const Face back = one.face(behind), front = one.face(opposite(behind));
  const bool hasBack = isFollowed(one.cell, back), hasFront = isFollowed(one.cell, front);
  if (!hasBack && !hasFront) return {};
  const auto slopeOver = [&](bool isFront) {
    const double rise = cells_.bed[(isFront ? front : back).beyond] - cells_.bed[one.cell];
    return (isFront ? rise : -rise) / front.distance;
  };
  const double from = slopeOver(!hasBack), to = slopeOver(hasFront);
  return {0.5 * (from + to), 0.5 * (from * from + to * to), to - from};
}

// Ground that bends one way and then the other from cell to cell is rough or stepped, and water does not
// follow it. Returns by how much its slope turns back.
double SteepBed::roughnessAlong(const Square& one, Side behind, double bend) const {
  double most = 0;
  if (std::abs(bend) < 0.1 * kSmooth) return most;
  for (const Face& face : {one.face(behind), one.face(opposite(behind))}) {
    const Square next = faces_.squareAt(face.beyond, lattice_);
    const Face onwards = next.face(static_cast<Side>(face.side));
    if (onwards.kind != FaceKind::Joined) continue;
    const double nextBend =
        (cells_.bed[onwards.beyond] - 2 * cells_.bed[next.cell] + cells_.bed[one.cell]) / face.distance;
    most = std::max(most, bend > 0 ? -nextBend : nextBend);
  }
  return most;
}

// ∂²z/∂x∂y, as the mean over those corners of the cell that have water all round.
double SteepBed::twistAt(const Square& one) const {
  double sum = 0;
  int corners = 0;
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

// Where the bed levels out, the gain ends a tenth above the speed at which the water came along the slope, or
// water that is held up there would gain for ever. `tilt` is the square of that slope.
double SteepBed::mostGain(const Square& one, Vector u, double tilt) const {
  const double speed = std::sqrt(dotOf(u, u));
  double gain = 0;
  one.forEachFace([&](const Face& face) {
    const double inwards = -face.outwards(u[0], u[1]);
    if (face.kind != FaceKind::Joined || !(inwards > 0) || !cells_.isWet(face.beyond)) return;
    const double coming =
        dotOf(u, {cells_.qx[face.beyond], cells_.qy[face.beyond]}) / (speed * cells_.depth[face.beyond]);
    gain += 4 * inwards / face.distance * (1.1 * coming * std::sqrt(1 + tilt) - speed);
  });
  return std::max(gain, 0.0);
}

SteepBed::Lift SteepBed::liftIn(const Square& one, Vector u, double follows) const {
  const auto ifUnder = [](double bend) { return std::clamp(2 - bend / kSmooth, 0.0, 1.0); };
  bool isAtStep = false;
  one.forEachFace([&](const Face& face) {
    isAtStep = isAtStep ||
               (face.kind == FaceKind::Joined && cells_.isWet(face.beyond) && !isFollowed(one.cell, face));
  });
  if (isAtStep) return {};
  const Curve x = curveAlong(one, Side::West), y = curveAlong(one, Side::South);
  const double twist = twistAt(one), bend = std::max(std::abs(x.bend), std::abs(y.bend));
  const double evenness =
      ifUnder(std::max({roughnessAlong(one, Side::West, x.bend), roughnessAlong(one, Side::South, y.bend),
                        std::abs(twist) * cells_.narrowest() - bend}));
  const double tilt = x.slopeSquared + y.slopeSquared;
  const double whole =
      follows * evenness / (1 + tilt) *
      (u[0] * u[0] * x.bend / lattice_.dx + 2 * u[0] * u[1] * twist + u[1] * u[1] * y.bend / lattice_.dy);
  const double turning = whole * dotOf(u, {x.slope, y.slope}) / std::sqrt(dotOf(u, u));
  return {whole, whole * ifUnder(bend),
          turning < 0 ? std::max(turning, -mostGain(one, u, 2 * tilt)) : turning};
}

double SteepBed::findPush(const Square& one, double dt) const {
  const size_t cell = one.cell;
  const double depth = cells_.depth[cell];
  const Vector u{cells_.qx[cell] / depth, cells_.qy[cell] / depth};
  const double speed = std::sqrt(dotOf(u, u));
  const Vector along = speed > 0 ? Vector{u[0] / speed, u[1] / speed} : Vector{};
  const Incline x = inclineAlong(one, Side::West), y = inclineAlong(one, Side::South);
  const Vector bed{x.bed, y.bed}, level{x.level, y.level};
  const auto limited = [](double tilt) { return std::clamp(tilt, 0.0, kSteepest * kSteepest); };
  const double tilt = limited(dotOf(bed, level));
  const double gravity = kGravity / (1 + tilt);

  const double follows =
      std::min((speed / std::sqrt(gravity * depth) - kFollowsFrom) / (kFollowsAt - kFollowsFrom), 1.0);
  const Lift lift = follows > 0 ? liftIn(one, u, follows) : Lift{};
  // A curve that is tighter than four depths counts as that.
  const double weight = std::clamp(lift.smooth, -gravity, std::min(0.25 * speed * speed / depth, kHeaviest));
  const double turning = lift.turning - weight * dotOf(along, bed);
  Vector pull{}, pulled{};
  for (const int axis : {0, 1}) {
    pull[axis] = -(gravity + weight) * level[axis] - turning * along[axis];
    pulled[axis] = u[axis] + dt * pull[axis];
  }
  const double tiltAlong = limited(dotOf(along, bed) * dotOf(along, level));
  const double friction = tilt > 0 && speed > 0 ? furtherFriction(cell, pulled, tilt, tiltAlong, dt) : 0;
  pushX_.set(cell, pull[0] + kGravity * level[0] - friction * along[0]);
  pushY_.set(cell, pull[1] + kGravity * level[1] - friction * along[1]);
  return depth * (gravity + lift.whole) / kGravity;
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
