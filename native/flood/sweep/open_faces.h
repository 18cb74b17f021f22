#pragma once

// Cells with an open boundary on a face: predicted again, with no mirror image beyond that face.

#include "flood/sweep/predict.h"

namespace freshet::FRESHET_TARGET {

using flood::Mark;
using flood::Side;

// Carries the slopes inside the model on across an open face, which keeps second order up to the boundary.
// A free face has nothing to hold them, so there the water is taken as uniform, on a bed that may go on
// falling. Returns the fall of the bed from the cell to the one imagined beyond it.
template <class V>
FRESHET_INLINE double extendAcross(const Mark& mark, int lane, Lane<V> depth, Line<V>& line) {
  using Real = Lane<V>;
  const auto sign = static_cast<Real>(flood::outwardSign(mark.side));
  const Change<V>& inner = sign > 0 ? line.behind : line.ahead;
  Change<V>& outer = sign > 0 ? line.ahead : line.behind;
  const bool innerIsWet = depth - sign * laneOf(inner.h, lane) > 0 && !std::isnan(laneOf(inner.z, lane));
  const bool free = mark.condition.law == BoundaryLaw::Free;
  const bool extend = innerIsWet && !free;
  const Real rise = innerIsWet ? sign * laneOf(inner.z, lane) : 0;
  const Real fall = std::max<Real>(-rise, 0);
  setLane(outer.z, lane, sign * (free ? -fall : rise));
  setLane(outer.h, lane, extend ? std::clamp(laneOf(inner.h, lane), -depth, depth) : 0);
  setLane(outer.normal, lane, extend ? laneOf(inner.normal, lane) : 0);
  setLane(outer.along, lane, extend ? laneOf(inner.along, lane) : 0);
  return fall;
}

// What the sweep works out for one open face.
template <class Real>
struct OpenFace {
  double fall;
  Flux<Real> flux;
};

// `numbers` are the marks of one row, from west to east, and index `faces`.
template <class Real, int kOrder, bool kGain>
FRESHET_NOINLINE void predictOpenCells(Buffers<Real>& buffers, const flood::Marks& marks,
                                       std::span<const uint32_t> numbers, int origin, const Pace<Real>& pace,
                                       OpenFace<Real>* faces) {
  using V = Pack<Real>;
  const Predictor<Real, kOrder, kGain> predictor(buffers, marks[numbers[0]].row, pace);
  while (!numbers.empty()) {
    const int i = (marks[numbers[0]].column - origin) / kLanes<V> * kLanes<V>;
    Line<V> x = predictor.alongX(i), y = predictor.alongY(i);
    for (; !numbers.empty(); numbers = numbers.subspan(1)) {
      const Mark& mark = marks[numbers[0]];
      const int lane = mark.column - origin - i;
      if (lane >= kLanes<V>) break;
      faces[numbers[0]].fall =
          extendAcross(mark, lane, predictor.here.h[i + lane], flood::facesEastOrWest(mark.side) ? x : y);
    }
    predictor.template advance<true>(i, x, y);
  }
}

// The flux through an open face of the cell in column i, once its row has been predicted.
template <class Real>
FRESHET_NOINLINE Flux<Real> openFlux(const Mark& mark, Buffers<Real>& buffers, int i, double fall) {
  const bool alongX = flood::facesEastOrWest(mark.side);
  const double sign = flood::outwardSign(mark.side);
  const FaceRow<Real>& behind = alongX ? buffers.west : buffers.south;
  const FaceRow<Real>& face = sign < 0 ? behind : alongX ? buffers.east : buffers.north[mark.row];
  const CellRow<Real>& cells = buffers.cells[mark.row];
  const VectorRow<Real>& velocity = buffers.velocity[mark.row];
  const VectorRow<Real>& change = alongX ? buffers.velocityToEast : buffers.velocityToNorth[mark.row];
  const double u = velocity.x[i] + sign * change.x[i];
  const double v = velocity.y[i] + sign * change.y[i];
  const double rise = sign * (double{behind.depth[i]} - cells.h[i] - behind.level[i]);
  const Inside inside{face.depth[i], sign * (alongX ? u : v), alongX ? v : u, cells.z[i] + rise,
                      std::max(fall + 2 * rise, 0.0)};
  const OutwardFlux flux = boundaryFlux(mark.condition, inside);
  const auto normal = static_cast<Real>(flux.normal);
  return {static_cast<Real>(sign * flux.mass), normal, normal, static_cast<Real>(sign * flux.along)};
}

}  // namespace freshet::FRESHET_TARGET
