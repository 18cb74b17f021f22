#pragma once

// Second stage: slopes within each cell, and the state on its faces half a step on
// (MUSCL-Hancock; van Leer 1984).

#include "flood/sweep/rows.h"
#include "hydraulics/friction.h"
#include "hydraulics/limiter.h"

namespace freshet::FRESHET_TARGET {

// From one cell to the next, eastwards or northwards.
template <class V>
struct Change {
  V h, z, normal, along;
};

// A cell's surroundings along one axis.
template <class V>
struct Line {
  Change<V> behind, ahead;
  V limit;  // of the slope limiter
};

template <class V>
struct Stencil {
  V h, u, v;
  Line<V> x, y;
  V eastRise, northRise;  // of the bed; NaN at a wall
  V shallowestX, shallowestY;
};

// From a cell's centre to its east or north face.
template <class V>
struct Slopes {
  V h, level, normal, along;
};

template <class Real>
struct Neighbourhood {
  const CellRow<Real>& south;
  const CellRow<Real>& here;
  const CellRow<Real>& north;

  FRESHET_INLINE Stencil<Pack<Real>> at(int i) const {
    using V = Pack<Real>;
    const V h = here.h.get(i), z = here.z.get(i), u = here.u.get(i), v = here.v.get(i);
    const V hw = here.h.get(i - 1), he = here.h.get(i + 1), hs = south.h.get(i), hn = north.h.get(i);
    const V limit = splat<V>(kSharpLimit);
    const Line<V> x{{h - hw, z - here.z.get(i - 1), u - here.u.get(i - 1), v - here.v.get(i - 1)},
                    {he - h, here.z.get(i + 1) - z, here.u.get(i + 1) - u, here.v.get(i + 1) - v},
                    limit};
    const Line<V> y{{h - hs, z - south.z.get(i), v - south.v.get(i), u - south.u.get(i)},
                    {hn - h, north.z.get(i) - z, north.v.get(i) - v, north.u.get(i) - u},
                    limit};
    return {h, u, v, x, y, x.ahead.z, y.ahead.z, min(hw, he), min(hs, hn)};
  }
};

// Beyond a wall lies the cell's mirror image.
template <class V>
FRESHET_INLINE void mirrorWall(Change<V>& change) {
  const auto wall = isNan(change.z);
  const V zero{};
  change = {select(wall, zero, change.h), select(wall, zero, change.z),
            select(wall, change.normal + change.normal, change.normal), select(wall, zero, change.along)};
}

template <class V>
FRESHET_INLINE void allowForShore(Line<V>& line, V shallowest) {
  mirrorWall(line.behind);
  mirrorWall(line.ahead);
  line.limit = select(greater(shallowest, V{}), line.limit, splat<V>(kMinmodLimit));
}

// Depth and level get a slope each, which leaves the bed their difference. Over rough ground under thin water
// that could be a dam which the terrain does not have, with the surface pushing water against it for ever.
// So the surface may be no steeper than the terrain and the depth explain, give or take a quarter of the
// depth. At first order this leaves the bed's own slope, as far as the surface follows it: without that, a
// film on a slope would run down a staircase.
template <int kOrder, class V>
FRESHET_INLINE Slopes<V> slopesAlong(const Line<V>& line, V h) {
  const auto& [behind, ahead, limit] = line;
  const V zero{};
  const V bed = 0.5F * minmod(behind.z, ahead.z);
  const V level = halfSlope(behind.h + behind.z, ahead.h + ahead.z, limit);
  if constexpr (kOrder == 1) return {zero, minmod(level, bed), zero, zero};
  const V depth = halfSlope(behind.h, ahead.h, limit);
  const V explained = bed + depth;
  return {depth, clamp(level, min(explained - 0.25F * h, zero), max(explained + 0.25F * h, zero)),
          halfSlope(behind.normal, ahead.normal, limit), halfSlope(behind.along, ahead.along, limit)};
}

template <class Real, int kOrder, bool kGain>
struct Predictor {
  using V = Pack<Real>;
  Neighbourhood<Real> cells;
  const Row<Real>& roughness;
  const Row<Real>& gain;
  Buffers<Real>& buffers;
  FaceRow<Real>& north;
  GravityRow<Real>& gravity;
  Pace<Real> pace;

  FRESHET_INLINE Predictor(Buffers<Real>& all, int row, const Pace<Real>& step)
      : cells{all.cells[row - 1], all.cells[row], all.cells[row + 1]},
        roughness(all.roughness[row]),
        gain(all.gain[row]),
        buffers(all),
        north(all.north[row]),
        gravity(all.gravity[row]),
        pace(step) {}

  // kShore: some of the cells may be dry.
  template <bool kShore>
  FRESHET_INLINE void advance(int i, const Stencil<V>& s) const {
    const V zero{};
    const V g = splat<V>(kGravity);
    Slopes<V> x = slopesAlong<kOrder>(s.x, s.h);
    Slopes<V> y = slopesAlong<kOrder>(s.y, s.h);
    V h = s.h, u = s.u, v = s.v;
    if constexpr (kOrder == 2) {
      const V carriedX = pace.dtPerDx * s.u, carriedY = pace.dtPerDy * s.v;
      h = h - carriedX * x.h - carriedY * y.h - s.h * (pace.dtPerDx * x.normal + pace.dtPerDy * y.normal);
      u = u - carriedX * x.normal - carriedY * y.along - (g * pace.dtPerDx) * x.level;
      v = v - carriedX * x.along - carriedY * y.normal - (g * pace.dtPerDy) * y.level;
      const V depth = kShore ? max(s.h, splat<V>(kDryDepth)) : s.h;
      V kept = keptUnderManning(depth, roughRoot(u * u + v * v), roughness.get(i), splat<V>(0.5F * pace.dt));
      if constexpr (kGain) {
        // Rain arrives with no momentum.
        h += 0.5F * gain.get(i);
        kept *= depth * reciprocal(depth + 0.5F * max(gain.get(i), zero));
      }
      h = max(h, zero);
      u *= kept;
      v *= kept;
    }
    if constexpr (kShore) {
      const auto wet = greater(s.h, zero);
      for (V* value : {&h, &u, &v, &x.h, &x.normal, &x.along, &y.h, &y.normal, &y.along}) {
        *value = select(wet, *value, zero);
      }
    }
    const V bedX = x.level - x.h, bedY = y.level - y.h;
    buffers.west.put(i, {h - x.h, u - x.normal, v - x.along}, -bedX);
    buffers.east.put(i, {h + x.h, u + x.normal, v + x.along}, bedX - s.eastRise);
    buffers.south.put(i, {h - y.h, v - y.normal, u - y.along}, -bedY);
    north.put(i, {h + y.h, v + y.normal, u + y.along}, bedY - s.northRise);
    gravity.x.put(i, (2.0F * g * pace.dtPerDx) * h * x.level);
    gravity.y.put(i, (2.0F * g * pace.dtPerDy) * h * y.level);
  }
};

template <class Real, int kOrder, bool kGain>
FRESHET_NOINLINE void predictRow(Buffers<Real>& buffers, int row, Range span, const Pace<Real>& pace) {
  using V = Pack<Real>;
  const Predictor<Real, kOrder, kGain> predictor(buffers, row, pace);
  for (int i = span.from; i < span.to; i += kLanes<V>) {
    Stencil<V> s = predictor.cells.at(i);
    if (allPositive(min(s.h, min(s.shallowestX, s.shallowestY)))) [[likely]] {
      predictor.template advance<false>(i, s);
    } else {
      allowForShore(s.x, s.shallowestX);
      allowForShore(s.y, s.shallowestY);
      predictor.template advance<true>(i, s);
    }
  }
}

}  // namespace freshet::FRESHET_TARGET
