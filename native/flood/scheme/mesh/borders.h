#pragma once

// Between tiles whose steps differ. Their edges' fluxes are worked out at the end of each of the shorter
// steps, from the sides as each tile last predicted them, so both move the same water. The tile with the
// longer step has shared its supply out for all of that, and cannot be overdrawn.

#include "flood/scheme/mesh/fluxes.h"

namespace freshet::FRESHET_TARGET {

// After a tile has been predicted, those that are amid a step must learn its new level. Calls
// visit(its slot, theirs).
template <class Visit>
FRESHET_INLINE void forEachWaitingTwin(const flood::TileContext& context, const TileSpan& tile,
                                       const Visit& visit) {
  if (tile.time.start == 0) return;
  for (const flood::Border& border : context.tiles.borders[tile.cell / kTileCells]) {
    const flood::Cycle::Span other = context.cycle.spanOf(border.tile);
    if (other.end == 0 || other.start == tile.time.start) continue;
    for (const auto [slot, twin] : border.sides) visit(tile.slot + slot, twin);
  }
}

// Notes the fluxes of this step for a tile whose own goes on.
template <class Real>
FRESHET_INLINE void passOn(const Columns<Real>& c, const TileSpan& tile, const flood::Border& border,
                           const Outflows<Real>& out) {
  const auto share = static_cast<Real>(tile.time.share());
  for (const auto [slot, twin] : border.sides) {
    c.passedMass[twin] -= share * out.through[slot];
    c.passedNormal[twin] += share * out.normalBeyond[slot];
    c.passedAlong[twin] += share * out.along[slot];
  }
}

// The fluxes that were found hold only for the other tile's last step. This makes them the mean over all of
// them.
template <class Real>
FRESHET_INLINE void takeOver(const Columns<Real>& c, const TileSpan& tile, const flood::Border& border,
                             flood::Cycle::Span last, Outflows<Real>& out) {
  const auto scale = static_cast<Real>(1 / tile.time.share());
  const auto earlier = static_cast<Real>(1 - last.share() * scale);
  for (const flood::Border::Side& side : border.sides) {
    const size_t slot = tile.slot + side.slot, i = side.slot % kTileCells;
    const Real mass = scale * c.passedMass[slot] - earlier * out.through[side.slot];
    const Real normal = scale * c.passedNormal[slot] - earlier * out.normal[side.slot];
    const Real along = scale * c.passedAlong[slot] - earlier * out.along[side.slot];
    c.passedMass[slot] = c.passedNormal[slot] = c.passedAlong[slot] = 0;
    const Real weight = c.sign[slot] * c.length[slot], nx = c.normalX[slot], ny = c.normalY[slot];
    out.through[side.slot] += mass;
    out.mass[i] += c.length[slot] * mass;
    out.x[i] += weight * (normal * nx - along * ny);
    out.y[i] += weight * (normal * ny + along * nx);
  }
}

template <class Real>
FRESHET_NOINLINE void settleBorders(const Columns<Real>& c, const flood::TileContext& context,
                                    const TileSpan& tile, Outflows<Real>& out) {
  for (const flood::Border& border : context.tiles.borders[tile.cell / kTileCells]) {
    const flood::Cycle::Span other = context.cycle.spanOf(border.tile);
    if (other.end > tile.time.end) passOn(c, tile, border, out);
    if (other.end == tile.time.end && other.start > tile.time.start) takeOver(c, tile, border, other, out);
  }
}

}  // namespace freshet::FRESHET_TARGET
