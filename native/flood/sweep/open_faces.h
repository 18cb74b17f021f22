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

template <class Real>
FRESHET_INLINE Flux<Real> openFlux(const Mark& mark, Buffers<Real>& buffers, int i, double fall) {
  const bool alongX = flood::facesEastOrWest(mark.side);
  const int sign = flood::outwardSign(mark.side);
  const FaceRow<Real>& behind = alongX ? buffers.west : buffers.south;
  const FaceRow<Real>& face = sign < 0 ? behind : alongX ? buffers.east : buffers.north[mark.row];
  const double rise = -sign * behind.bed[i];
  const Inside inside{face.depth[i], sign * face.normal[i], face.along[i],
                      buffers.cells[mark.row].z[i] + rise, std::max(fall + 2 * rise, 0.0)};
  const OutwardFlux flux = boundaryFlux(mark.condition, inside);
  const auto normal = static_cast<Real>(flux.normal);
  return {static_cast<Real>(sign * flux.mass), normal, normal, static_cast<Real>(sign * flux.along)};
}

// `numbers` are the marks of one row, from west to east. Their fluxes go into `imposed`, by number.
template <class Real, int kOrder, bool kGain>
FRESHET_NOINLINE void predictOpenCells(Buffers<Real>& buffers, const flood::Marks& marks,
                                       std::span<const uint32_t> numbers, int origin, const Pace<Real>& pace,
                                       Flux<Real>* imposed) {
  using V = Pack<Real>;
  const Predictor<Real, kOrder, kGain> predictor(buffers, marks[numbers[0]].row, pace);
  while (!numbers.empty()) {
    const int i = (marks[numbers[0]].column - origin) / kLanes<V> * kLanes<V>;
    Stencil<V> s = predictor.cells.at(i);
    double falls[4 * kLanes<V>];
    size_t count = 0;
    for (; count < std::min(numbers.size(), std::size(falls)); count++) {
      const Mark& mark = marks[numbers[count]];
      const int lane = mark.column - origin - i;
      if (lane >= kLanes<V>) break;
      falls[count] =
          extendAcross(mark, lane, laneOf(s.h, lane), flood::facesEastOrWest(mark.side) ? s.x : s.y);
    }
    allowForShore(s.x, s.shallowestX);
    allowForShore(s.y, s.shallowestY);
    predictor.template advance<true>(i, s);
    for (size_t k = 0; k < count; k++) {
      const Mark& mark = marks[numbers[k]];
      imposed[numbers[k]] = openFlux(mark, buffers, mark.column - origin, falls[k]);
    }
    numbers = numbers.subspan(count);
  }
}

}  // namespace freshet::FRESHET_TARGET
