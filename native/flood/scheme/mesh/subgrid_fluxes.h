#pragma once

// Second stage on subgrid terrain: what leaves each polygon of a tile through its sides.

#include "flood/scheme/mesh/fluxes.h"
#include "flood/scheme/mesh/subgrid_columns.h"

namespace freshet::FRESHET_TARGET {

// By cell of the tile, summed over the lengths of its sides.
template <class Real>
struct Sways {
  alignas(64) Real x[kTileCells], y[kTileCells];
};

template <class Real>
FRESHET_NOINLINE void findSectionOutflows(const SubgridColumns<Real>& columns, const TileSpan& span,
                                          bool canRest, Outflows<Real>& out, Sways<Real>& sways) {
  using V = Pack<Real>;
  const SubgridColumns<Real> c = columns;
  const TileSpan tile = span;
  Gathered<Real, 5> twin;
  twin.gather(tile, c.twin, {c.faceDepth, c.faceLevel, c.faceU, c.faceV, c.mostOutflow});
  Gathered<Real, 2> beyond;
  beyond.gather(tile, c.beyond, {c.stiffness, c.lift});
  const V zero{};
  for (int i = 0; i < kTileCells; i += kLanes<V>) {
    V mass = zero, x = zero, y = zero, swayX = zero, swayY = zero;
    for (int side = 0; side < tile.sides; side++) {
      const size_t slot = tile.slotOf(side, i), at = side * kTileCells + i;
      const WetSection<V> start{load(c.area + slot), load(c.width + slot)};
      if (!any(greater(start.width, zero))) {
        for (Real* column : {out.through, out.normal, out.normalBeyond, out.along}) store(column + at, zero);
        continue;
      }
      const V nx = load(c.normalX + slot), ny = load(c.normalY + slot), sign = load(c.sign + slot);
      const auto isLeft = greater(sign, zero);
      const std::array<V, 5> own{load(c.faceDepth + slot), load(c.faceLevel + slot), load(c.faceU + slot),
                                 load(c.faceV + slot), load(c.mostOutflow + slot)};
      std::array<V, 5> l, r;
      for (size_t k = 0; k < own.size(); k++)
        l[k] = select(isLeft, own[k], twin.get(k, side, i)),
        r[k] = select(isLeft, twin.get(k, side, i), own[k]);
      const FaceState<V> left{l[0], mulAdd(l[2], nx, l[3] * ny), mulAdd(l[3], nx, -(l[2] * ny))};
      const FaceState<V> right{r[0], mulAdd(r[2], nx, r[3] * ny), mulAdd(r[3], nx, -(r[2] * ny))};
      const V fall = -sign * load(c.levelStep + slot);
      // The section goes by the higher cell's own level, so only the other's is lifted, by the difference.
      const V lift = sign * load(c.differs + slot) * (beyond.get(1, side, i) - load(c.lift + tile.cell + i));
      const V ofRight = select(greater(fall, zero), lift, zero);
      auto [flux, sway] = fluxThrough<V>({left, right, fall + l[1] + (ofRight - lift), r[1] + ofRight, fall,
                                          start, load(c.stiffness + tile.cell + i) + beyond.get(0, side, i)});
      if (canRest) {
        flux = holdResting<V>(flux, {max(left.depth, zero), left.normal, left.normal},
                              {max(right.depth, zero), right.normal, right.normal});
      }
      // The flux may be many times the cell's water, so all of it is cut back alike.
      const V passed = clamp(flux.mass, -r[4], l[4]);
      const V share = select(greater(abs(flux.mass), abs(passed)), passed / flux.mass, splat<V>(1));
      const V normal = share * select(isLeft, flux.behind, flux.ahead), along = share * flux.along;
      const V length = load(c.length + slot), weight = sign * length;
      store(out.through + at, sign * passed);
      store(out.normal + at, normal);
      store(out.normalBeyond + at, share * select(isLeft, flux.ahead, flux.behind));
      store(out.along + at, along);
      mass += weight * passed;
      x += weight * (normal * nx - along * ny);
      y += weight * (normal * ny + along * nx);
      swayX += length * sway * nx * nx;
      swayY += length * sway * ny * ny;
    }
    store(out.mass + i, mass);
    store(out.x + i, x);
    store(out.y + i, y);
    store(sways.x + i, swayX);
    store(sways.y + i, swayY);
  }
}

}  // namespace freshet::FRESHET_TARGET
