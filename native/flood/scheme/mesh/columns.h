#pragma once

// What the stages of a mesh's sweep read and hand to each other.

#include "flood/scheme/resistance.h"

namespace freshet::FRESHET_TARGET {

using flood::kMostSides;
using flood::kTileCells;

template <class Real>
struct Columns {
  explicit Columns(const flood::Tiles& tiles)
      : beyond(tiles.beyond.data()),
        twin(tiles.twin.data()),
        perArea(tiles.perArea.as<Real>()),
        perimeter(tiles.perimeter.as<Real>()),
        kind(tiles.kind.as<Real>()),
        length(tiles.length.as<Real>()),
        normalX(tiles.normalX.as<Real>()),
        normalY(tiles.normalY.as<Real>()),
        sign(tiles.sign.as<Real>()),
        toX(tiles.toX.as<Real>()),
        toY(tiles.toY.as<Real>()),
        weightX(tiles.weightX.as<Real>()),
        weightY(tiles.weightY.as<Real>()) {}

  void take(const flood::Relief& relief) {
    slopeX = relief.slopeX.as<Real>(), slopeY = relief.slopeY.as<Real>();
    cornerHeight = relief.corners.heights().as<Real>(), cornerStep = relief.corners.steps().as<Real>();
    bedStep = relief.bedStep.as<Real>(), isCliff = relief.isCliff.as<Real>();
  }

  // As in flood::Tiles and flood::Relief.
  const uint32_t *beyond, *twin;
  const Real *perArea, *perimeter, *kind, *length, *normalX, *normalY, *sign, *toX, *toY, *weightX, *weightY;
  const Real *slopeX = nullptr, *slopeY = nullptr, *cornerHeight = nullptr, *cornerStep = nullptr,
             *bedStep = nullptr, *isCliff = nullptr;

  // By cell, at the start of the step. Dry cells and walls have no depth and no velocity.
  Real *h = nullptr, *u = nullptr, *v = nullptr;
  // The same, kept for the tiles beyond while this one is updated.
  Real *oldH = nullptr, *oldU = nullptr, *oldV = nullptr;
  // The discharge that the slope of the surface takes from each cell during the step.
  Real *gravityX = nullptr, *gravityY = nullptr;

  // By slot, half a step on. The level is measured from the cell's old one.
  Real *faceDepth = nullptr, *faceLevel = nullptr, *faceU = nullptr, *faceV = nullptr;
  Real* thrust = nullptr;       // of the surface's slope, from the centre to the side, per unit length
  Real* mostOutflow = nullptr;  // m²/s
  Real* levelStep = nullptr;    // from the cell's old level to that of the cell beyond

  // By slot: what a tile with shorter steps has passed since this one's began, in m²/s over the model's step.
  Real *passedMass = nullptr, *passedNormal = nullptr, *passedAlong = nullptr;
};

template <class Real>
FRESHET_INLINE Pack<Real> packOf(const Parameter& field, size_t cell) {
  return field.values ? load(field.values.as<Real>() + cell) : splat<Pack<Real>>(field.uniform);
}

// A tile's own part of the gain in the model's step. Rain is spread over its steps. A loss may be all that a
// cell has, so the first step takes it, before that can flow away.
template <class Real>
FRESHET_INLINE Pack<Real> gainOf(const flood::Step& step, flood::Cycle::Span span, size_t cell) {
  using V = Pack<Real>;
  const V whole = packOf<Real>(step.gain, cell);
  if (span.ticks() == flood::Cycle::kTicks) return whole;
  return whole * select(greater(whole, V{}), splat<V>(span.share()), splat<V>(span.start == 0 ? 1 : 0));
}

// The area of a cell's bed over that of its plan.
template <class Real>
FRESHET_INLINE Pack<Real> surfaceOf(const Columns<Real>& c, size_t cell) {
  const Pack<Real> x = load(c.slopeX + cell), y = load(c.slopeY + cell);
  return root(1.0F + x * x + y * y);
}

// Where a tile's values start.
struct TileSpan {
  size_t cell;
  size_t slot;
  int sides;
  flood::Cycle::Span time;

  FRESHET_INLINE size_t slotOf(int side, int lane) const {
    return slot + static_cast<size_t>(side) * kTileCells + lane;
  }
};

// Values from elsewhere in the mesh, for each slot of a tile. Gathering all before any is used keeps the
// single stores apart from the loads of whole packs, which would wait for them.
template <class Real, size_t kCount>
struct Gathered {
  alignas(64) Real values[kCount][kMostSides * kTileCells];

  FRESHET_INLINE void gather(const TileSpan& tile, const uint32_t* places,
                             const std::array<const Real*, kCount>& sources) {
    for (int k = 0; k < tile.sides * kTileCells; k++) {
      const uint32_t place = places[tile.slot + k];
      for (size_t n = 0; n < kCount; n++) values[n][k] = sources[n][place];
    }
  }
  FRESHET_INLINE Pack<Real> get(size_t column, int side, int lane) const {
    return load(&values[column][side * kTileCells + lane]);
  }
};

}  // namespace freshet::FRESHET_TARGET
