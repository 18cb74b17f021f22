#pragma once

// Hands the marks of a raster on subgrid terrain to `OpenStrips`.

#include "flood/scheme/raster/marked_faces.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class OpenPixels {
 public:
  OpenPixels(Buffers<Real>& buffers, const flood::SweepContext& context)
      : buffers_(buffers),
        marks_(context.marks),
        probes_(context.probes),
        strips_(context.marks),
        perArea_(1 / context.patch.cellArea()) {}

  // On a row that has been predicted.
  FRESHET_NOINLINE void solve(int row, int origin, Range columns, const MarkedFaces<Real>& marked,
                              const Pace<Real>& pace) {
    const CellRow<Real>& cells = buffers_.cells[row];
    for (const uint32_t number : marks_.on(row, {origin + columns.from, origin + columns.to})) {
      const int i = marks_[number].column - origin;
      const auto [gain, gravity] =
          strips_.solve(number, {cells.h[i], double{cells.z[i]} + cells.h[i], 0, pace.dt * perArea_},
                        insideOf(marks_[number], buffers_, i, marked.fallAt(number)));
      buffers_.gain[row][i] += static_cast<Real>(gain);
      buffers_.gravity[row].x[i] += static_cast<Real>(gravity[0]);
      buffers_.gravity[row].y[i] += static_cast<Real>(gravity[1]);
    }
  }

  // Just before the row is updated, when all else that its cells gain is known.
  FRESHET_NOINLINE void settle(int row, int origin, Range own, const Row<Real>& steepness,
                               const Pace<Real>& pace, VectorRow<Real>& sways) {
    const CellRow<Real>& cells = buffers_.cells[row];
    const Row<Real>&x = buffers_.eastwards[row].mass, &south = buffers_.northwards[row].mass,
          &north = buffers_.northwards[row + 1].mass;
    marks_.forEachCell(row, {origin + own.from, origin + own.to}, [&](int column, auto numbers) {
      const int i = column - origin;
      const double through = pace.dtPerDx * (x[i] - x[i + 1]) + pace.dtPerDy * (south[i] - north[i]);
      const auto [gain, more, sway] = strips_.settle(
          numbers, {cells.h[i], 0, steepness[i], pace.dt * perArea_}, buffers_.gain[row][i], through);
      buffers_.gain[row][i] = static_cast<Real>(gain);
      buffers_.gravity[row].x[i] += static_cast<Real>(more) * cells.u[i];
      buffers_.gravity[row].y[i] += static_cast<Real>(more) * cells.v[i];
      sways.x[i] = static_cast<Real>(sway[0]);
      sways.y[i] = static_cast<Real>(sway[1]);
    });
  }

  // A section may lie along a boundary.
  FRESHET_NOINLINE void addToProbes(int row, int origin, Range own, const flood::Lattice& cells) {
    for (const uint32_t number : probes_.on(row, {origin + own.from, origin + own.to})) {
      Mark& probe = probes_[number];
      for (const uint32_t other : marks_.on(row, {probe.column, probe.column + 1})) {
        const Mark& mark = marks_[other];
        if (mark.strip && mark.isOpen() && mark.side == probe.side)
          probe.outflow += mark.strip->length / flood::faceLength(cells, sideOf(mark)) * mark.outflow;
      }
    }
  }

 private:
  Buffers<Real>& buffers_;
  flood::Marks& marks_;
  flood::Marks& probes_;
  flood::subgrid::OpenStrips strips_;
  double perArea_;
};

}  // namespace freshet::FRESHET_TARGET
