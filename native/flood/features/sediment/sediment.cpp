#include "flood/features/sediment/sediment.h"

#include <algorithm>
#include <utility>

namespace freshet::flood {
namespace {

// Beyond this share of solids it is a debris flow, which the laws do not describe. It binds in films.
constexpr double kMostConcentration = 0.2;

double minmod(double a, double b) { return std::clamp(0.0, std::min(a, b), std::max(a, b)); }

}  // namespace

Sediment::Sediment(Cells& cells, SedimentSetup setup)
    : cells_(cells),
      faces_(cells),
      setup_(std::move(setup)),
      loadX_(cells.newField()),
      loadY_(cells.newField()),
      celerity_(cells.newField()),
      crossings_(cells, faces_) {
  setup_.floor = cells.borrow(setup_.floor);
  setup_.remainder = cells.mirror(setup_.remainder);
  if (faces_.hasPolygons()) slopeX_ = cells.newField(), slopeY_ = cells.newField();
}

double Sediment::riseOver(size_t cell, const Face& face) const {
  return face.kind == FaceKind::Joined ? cells_.bed[face.beyond] - cells_.bed[cell] : 0;
}

Sediment::Profile Sediment::profileAt(const Square& one, const Face& face) const {
  const auto side = static_cast<Side>(face.side);
  const double across = riseOver(one.cell, face);
  const Face behind = one.face(opposite(side)), ahead = faces_.squareAt(face.beyond, one.lattice).face(side);
  return {behind.kind == FaceKind::Joined ? -riseOver(one.cell, behind) : across, across,
          ahead.kind == FaceKind::Joined ? riseOver(face.beyond, ahead) : across};
}

// The outer two are those that would give each cell its slope.
Sediment::Profile Sediment::profileAt(const Polygon& one, const Face& face) const {
  const double across = riseOver(one.cell, face);
  const auto [x, y] = face.offset();
  return {2 * (slopeX_[one.cell] * x + slopeY_[one.cell] * y) - across, across,
          2 * (slopeX_[face.beyond] * x + slopeY_[face.beyond] * y) - across};
}

double Sediment::slopeAlong(const Square& one, const Face& face) const {
  const Side left = facesEastOrWest(static_cast<Side>(face.side)) ? Side::North : Side::East;
  const auto rise = [&](const Square& square) {
    return 0.5 *
           (riseOver(square.cell, square.face(left)) - riseOver(square.cell, square.face(opposite(left))));
  };
  return 0.5 * (rise(one) + rise(faces_.squareAt(face.beyond, one.lattice))) / face.length;
}

double Sediment::slopeAlong(const Polygon& one, const Face& face) const {
  return 0.5 *
         face.leftwards(slopeX_[one.cell] + slopeX_[face.beyond], slopeY_[one.cell] + slopeY_[face.beyond]);
}

double Sediment::erodible(size_t cell) const {
  return setup_.floor ? std::max(exactBed(cell) - setup_.floor[cell], 0.0) : INFINITY;
}

void Sediment::raise(size_t cell, double height) const {
  if (height == 0) return;
  Sum total{cells_.bed[cell], 0};
  total.add(height + setup_.remainder[cell]);
  cells_.bed.set(cell, total.rounded);
  setup_.remainder.set(cell, (total.rounded - cells_.bed[cell]) + total.dropped);
}

// Bed load rolls under a gate or a deck, but over a crest only once the bed has filled up to it.
void Sediment::openBarriers() {
  faces_.forEachBarrier([&](size_t cell, const Mark& mark) {
    const double ground = std::max(cells_.bed[cell], cells_.bed[faces_.faceOf(cell, mark.side).beyond]);
    const Structure& opening = mark.barrier->opening;
    const bool isOpen = opening.sill <= ground &&
                        (opening.law == StructureLaw::Weir || opening.sill + opening.height > ground);
    faces_.setKind(cell, mark.side, isOpen ? FaceKind::Joined : FaceKind::Barred);
  });
}

void Sediment::findLoad(size_t cell) const {
  const double discharge = cells_.isWet(cell) ? cells_.discharge(cell) : 0;
  double perDischarge = 0;
  double celerity = 0;
  if (discharge > 0) {
    const double depth = cells_.depth[cell];
    const double speed = discharge / depth;
    const double friction = setup_.friction > 0 ? setup_.friction : cells_.frictionAt(cell);
    const auto [load, sensitivity] = setup_.load.at(depth, speed, friction);
    perDischarge = std::min(load / discharge, kMostConcentration);
    // De Vries (1965). Near critical flow, bed waves and surface waves merge and it stays finite.
    const double subcritical = std::max(std::abs(1 - speed * speed / (kGravity * depth)), 0.2);
    celerity = std::min(sensitivity / (depth * subcritical), 0.5 * (1 - setup_.porosity) * speed);
  }
  loadX_.set(cell, discharge > 0 ? perDischarge * cells_.qx[cell] : 0);
  loadY_.set(cell, discharge > 0 ? perDischarge * cells_.qy[cell] : 0);
  celerity_.set(cell, celerity);
}

// Grains follow the flow at the bed, and roll down a slope across it. Without the latter a bend would be
// scoured without end. Neither turns them by more than 45°.
template <class Cell>
void Sediment::turnLoad(const Cell& one) const {
  const size_t cell = one.cell;
  const double load = std::sqrt(loadX_[cell] * loadX_[cell] + loadY_[cell] * loadY_[cell]);
  if (!(load > 0)) return;
  const double x = loadX_[cell] / load, y = loadY_[cell] / load;
  const double depth = cells_.depth[cell], speed = cells_.discharge(cell) / depth;
  const double profileX = setup_.profile[0][cell], profileY = setup_.profile[1][cell];
  const double byFlow =
      (profileX * y - profileY * x) / std::max(speed - (profileX * x + profileY * y), 0.1 * speed);
  const auto [slopeX, slopeY] = one.gradients(std::array<const RealArray*, 1>{&cells_.bed},
                                              [&](size_t other) { return cells_.isWet(other); })[0];
  const double friction = setup_.friction > 0 ? setup_.friction : cells_.frictionAt(cell);
  const double bySlope = (slopeX * y - slopeY * x) / setup_.load.gripAt(depth, speed, friction);
  const double leftwards = std::clamp(byFlow + bySlope, -1.0, 1.0);
  const double along = load / std::sqrt(1 + leftwards * leftwards);
  loadX_.set(cell, along * (x - leftwards * y));
  loadY_.set(cell, along * (y + leftwards * x));
}

// The mean of the two loads, damped as an upwind scheme would by the step that is left between limited
// slopes. That needs no guess of the way that bed waves run, which turns at critical flow.
template <class Cell>
double Sediment::carried(const Cell& one, const Face& face, double dt) const {
  const size_t cell = one.cell, other = face.beyond;
  if (!(celerity_[cell] > 0 || celerity_[other] > 0) || !cells_.isWet(cell) || !cells_.isWet(other)) return 0;
  const auto normal = [&](size_t at) { return face.outwards(loadX_[at], loadY_[at]); };
  const auto loadIn = [&](size_t at) { return std::sqrt(loadX_[at] * loadX_[at] + loadY_[at] * loadY_[at]); };
  const double loads[] = {loadIn(cell), loadIn(other)};
  const auto celerityIn = [&](size_t at, double load) {
    return load > 0 ? celerity_[at] * std::abs(normal(at)) / load : 0;
  };
  const auto [behind, rise, ahead] = profileAt(one, face);
  const double step = rise - 0.5 * minmod(rise, behind) - 0.5 * minmod(rise, ahead);
  const double flux = 0.5 * (normal(cell) + normal(other)) -
                      0.5 * std::max(celerityIn(cell, loads[0]), celerityIn(other, loads[1])) * step;
  // Nothing leaves a cell whose flow cannot move it.
  return std::clamp(flux, -2 * loads[1], 2 * loads[0]) * dt / (face.span * (1 - setup_.porosity));
}

// Each step lets an eighth of the excess slide, so a bank stands at its angle within a few dozen steps.
template <class Cell>
double Sediment::slumped(const Cell& one, const Face& face) const {
  const double stable =
      cells_.isWet(one.cell) || cells_.isWet(face.beyond) ? setup_.wetSlope : setup_.drySlope;
  if (std::isinf(stable)) return 0;
  const double along = slopeAlong(one, face);
  const double rise = riseOver(one.cell, face) - face.aside * along;
  const double normal = rise / face.distance;
  const double slope = std::sqrt(normal * normal + along * along);
  return slope > stable ? -rise * (1 - stable / slope) / 8 * std::min(face.areaRatio, 1.0) : 0;
}

double Sediment::leaving(const Face& face) const {
  if (face.kind != FaceKind::Joined) return 0;
  return face.isFirst ? crossings_[face.edge] : -crossings_[face.edge] * face.areaRatio;
}

void Sediment::findCrossings(double dt) {
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    findLoad(one.cell);
    if (setup_.profile[0]) turnLoad(one);
    if (!slopeX_) return;
    const auto [x, y] = one.gradients(
        std::array<const RealArray*, 1>{&cells_.bed}, [](size_t /*cell*/) { return true; }, true)[0];
    slopeX_.set(one.cell, x);
    slopeY_.set(one.cell, y);
  });
  cells_.exchange({loadX_, loadY_, celerity_});
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    one.forEachFace([&](const Face& face) {
      if (face.isFirst && face.kind == FaceKind::Joined)
        crossings_.set(face.edge, carried(one, face, dt) + slumped(one, face));
    });
  });
  crossings_.exchange(cells_);
}

void Sediment::moveBed() {
  const OwnReals& shares = celerity_;
  if (setup_.floor) {
    faces_.forEachCell([&](const auto& one, int /*member*/) {
      double demand = 0;
      one.forEachFace([&](const Face& face) { demand += std::max(leaving(face), 0.0); });
      shares.set(one.cell, demand > 0 ? std::min(erodible(one.cell) / demand, 1.0) : 1);
    });
    cells_.exchange({shares});
  }
  faces_.forEachCell([&](const auto& one, int /*member*/) {
    double lost = 0;
    one.forEachFace([&](const Face& face) {
      const double height = leaving(face);
      if (height != 0) lost += setup_.floor ? height * shares[height > 0 ? one.cell : face.beyond] : height;
    });
    raise(one.cell, -lost);
  });
}

// On a lattice, an outflow's load is carried on to the face as it came.
double Sediment::loadOutwards(const BoundaryFace& face) const {
  const auto outwardsIn = [&](size_t cell) { return loadX_[cell] * face.outX + loadY_[cell] * face.outY; };
  const double own = outwardsIn(face.cell);
  if (own <= 0 || !cells_.blocks().front()->lattice()) return own;
  const Face inner = faces_.faceOf(face.cell, numberOf(opposite(static_cast<Side>(face.side))));
  if (inner.kind != FaceKind::Joined) return own;
  return std::clamp(own + 0.5 * (own - outwardsIn(inner.beyond)), 0.0, 1.5 * own);
}

// From near critical flow on, bed waves run upstream. They come in through an outlet, where nothing inside
// can tell what they bring, and a load that is carried on digs a pit that grows without end. So the bed is
// held.
bool Sediment::leavesFast(const BoundaryFace& face) const {
  const double depth = cells_.depth[face.cell];
  return face.outwards(cells_) > 0.8 * depth * std::sqrt(kGravity * depth);
}

void Sediment::crossBoundary(const SedimentBoundary& boundary, const double* before, double from,
                             double to) const {
  const std::vector<BoundaryFace>& faces = boundary.faces;
  const auto cellOf = [&](size_t k) { return faces[k].cell; };
  std::vector<double> inflows(faces.size()), solids(faces.size());
  cells_.split.readAll(inflows, cellOf,
                       [&](size_t k) { return std::max(-faces[k].outwards(cells_), 0.0) * faces[k].length; });
  double inflow = 0;
  for (const double one : inflows) inflow += one;
  const double supplied = boundary.supply ? boundary.supply->integral(from, to) : 0;
  if (inflow == 0) setup_.account->unmet.add(supplied);
  cells_.split.readAll(solids, cellOf, [&](size_t k) {
    const BoundaryFace& face = faces[k];
    const double solidsPerHeight = (1 - setup_.porosity) * cells_.areaOf(face.cell);
    double entering = -loadOutwards(face) * face.length * (to - from);
    if (boundary.supply && inflows[k] > 0) entering = supplied * inflows[k] / inflow;
    const double restoring = (before[k] - exactBed(face.cell)) * solidsPerHeight;
    if (leavesFast(face)) entering = std::min(restoring, 0.0);
    if (boundary.rise)
      entering = restoring + (boundary.rise->at(to) - boundary.rise->at(from)) * solidsPerHeight;
    entering = std::max(entering, -erodible(face.cell) * solidsPerHeight);
    raise(face.cell, entering / solidsPerHeight);
    return entering;
  });
  for (const double one : solids)
    (one > 0 ? setup_.account->added : setup_.account->taken).add(std::abs(one));
}

// It wakes no cell: with sediment, no water counts as still.
void Sediment::beforeSweep(double from, double to) {
  openBarriers();
  bedAtBoundaries_.clear();
  for (const SedimentBoundary& boundary : setup_.boundaries) {
    for (const BoundaryFace& face : boundary.faces)
      bedAtBoundaries_.push_back(cells_.split.owns(face.cell) ? exactBed(face.cell) : 0);
  }
  findCrossings(to - from);
  moveBed();
  const double* before = bedAtBoundaries_.data();
  for (const SedimentBoundary& boundary : setup_.boundaries) {
    crossBoundary(boundary, before, from, to);
    before += boundary.faces.size();
  }
  cells_.exchange({cells_.bed});
  cells_.takeUpGround();
}

}  // namespace freshet::flood
