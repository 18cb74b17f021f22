#pragma once

// What the stages of a mesh's sweep need beside its columns, on subgrid terrain.

#include "flood/scheme/mesh/columns.h"
#include "flood/scheme/subgrid/section.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
struct SubgridColumns : Columns<Real> {
  using Columns<Real>::Columns;

  // By cell, as in flood::Stencil.
  const Real *bed = nullptr, *sizeX = nullptr, *sizeY = nullptr, *furthestCorner = nullptr;
  // By slot, likewise.
  const Real *shareX = nullptr, *shareY = nullptr, *nextX = nullptr, *nextY = nullptr, *differs = nullptr,
             *perDistance = nullptr;

  // By cell, at the start of the step.
  Real *greatest = nullptr, *steepness = nullptr, *shiftX = nullptr, *shiftY = nullptr;
  // By cell, for the step: its part of a face's stiffness, its drag, the rise of the level from its place to
  // the centre, and what its marks give it early on.
  Real *stiffness = nullptr, *drag = nullptr, *lift = nullptr, *early = nullptr;
  // By slot, as `Across::start`.
  Real *area = nullptr, *width = nullptr;
};

template <class Real>
using TileTables = Tables<Real, kTileCells>;

}  // namespace freshet::FRESHET_TARGET
