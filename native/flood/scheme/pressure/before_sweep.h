#pragma once

// What the pressure needs to know of the water at the start of a step.

#include "flood/scheme/pressure/stencil.h"

namespace freshet::FRESHET_TARGET {

// The rise of the surface to a neighbour, as far as there is water to fall from the higher side.
template <class V>
FRESHET_INLINE V surfaceRise(const WaterColumn<V>& here, const WaterColumn<V>& beyond) {
  const V rise = (beyond.h - here.h) + (beyond.z - here.z);
  return clamp(select(isNan(rise), V{}, rise), -here.h, beyond.h);
}

template <class Real>
struct PayOwed {
  using V = Pack<Real>;
  PressureArrays<Real> all;

  template <class At>
  FRESHET_INLINE void pay(const At& at, Real* discharges, const Real* owed, V h) const {
    const V q = at.get(discharges), more = h * at.get(owed);
    at.put(discharges, select(greater(abs(more), V{}), q + more, q));
  }

  template <class At>
  FRESHET_INLINE void operator()(const At& at) const {
    const V found = at.get(all.depth);
    const V h = select(greater(found, splat<V>(kDryDepth)), found, V{});
    pay(at, all.qx, all.owedX, h);
    pay(at, all.qy, all.owedY, h);
  }
};

template <class Real>
struct FindStirring {
  using V = Pack<Real>;
  // Of the depth, and of the speed of waves: rounding stirs a lake by less.
  static constexpr double kLeast = std::is_same_v<Real, float> ? 3e-7 : 1e-12;
  PressureArrays<Real> all;
  flood::Range columns;
  V deepest;

  template <class At>
  FRESHET_INLINE void operator()(const At& at) {
    const V found = at.get(all.depth);
    const auto isDeep = greater(found, splat<V>(all.leastDepth));
    if (!any(isDeep)) return;
    const WaterColumn<V> here = all.columnAt(at);
    const V qx = at.water(all.qx), qy = at.water(all.qy);
    const V tilt =
        abs(surfaceRise(here, all.columnAt(at, 1, 0))) + abs(surfaceRise(here, all.columnAt(at, 0, 1)));
    const V least = splat<V>(kLeast) * here.h;
    const V excess = qx * qx + qy * qy + splat<V>(kGravity) * here.h * (tilt * tilt - least * least);
    const V stirred = select(greater(excess, V{}), select(isDeep, found, V{}), V{});
    const unsigned lanes = laneBits(greater(stirred, V{}));
    if (lanes == 0) return;
    if (columns.empty()) columns.from = at.column + std::countr_zero(lanes);
    columns.to = at.column + static_cast<int>(std::bit_width(lanes));
    deepest = max(deepest, stirred);
  }
};

template <class Real>
struct MeasureRising {
  using V = Pack<Real>;
  PressureArrays<Real> all;
  Real dt;
  V steep;

  template <class At>
  FRESHET_INLINE void operator()(const At& at) {
    const WaterColumn<V> here = all.columnAt(at);
    const PressureAxis<Real, true> x(all, at, here);
    const PressureAxis<Real, false> y(all, at, here);
    const V qx = at.water(all.qx), qy = at.water(all.qy);
    const V w = x.rising(at.water(all.qx, -1, 0), qx, at.water(all.qx, 1, 0)) +
                y.rising(at.water(all.qy, 0, -1), qy, at.water(all.qy, 0, 1));
    const V perDepth = reciprocal(max(here.h, splat<V>(all.leastDepth)));
    const V ahead = (1.5F * dt) * at.get(all.pressure) * perDepth;

    const V west = surfaceRise(here, x.before), east = surfaceRise(here, x.after);
    const V south = surfaceRise(here, y.before), north = surfaceRise(here, y.after);
    const V slopeX = (0.5F * all.perDx) * (east - west), slopeY = (0.5F * all.perDy) * (north - south);
    const V deep = select(greater(here.h, splat<V>(all.leastDepth)), here.h, V{});
    // A step of a quarter of the depth from one cell to the next is a bore, a front or a fall.
    const V jump = max(max(abs(west), abs(east)), max(abs(south), abs(north)));
    const V isSteep = select(
        greater(slopeX * slopeX + slopeY * slopeY, splat<V>(flood::kBreakingSlope * flood::kBreakingSlope)),
        select(greater(deep, V{}), splat<V>(1), V{}), V{});
    const V wasBroken = at.get(all.broken);
    const V broken = select(greater(jump, 0.25F * here.h),
                            roughRoot(splat<V>(flood::kBrokenTime * flood::kBrokenTime / kGravity) * deep),
                            max(wasBroken - dt, V{}));
    // A ripple that is too steep to stand loses its vertical motion within about its period.
    const V kept = reciprocal(1.0F + isSteep * (3.0F * dt) * roughRoot(splat<V>(kGravity) * perDepth));
    // Water that has broken starts with no vertical motion, whose energy would come from nowhere.
    const V rising = select(greater(select(greater(broken, V{}), V{}, deep), V{}),
                            select(greater(wasBroken, V{}), V{}, kept * w + ahead), At::missing());
    // An oblique wall is a staircase, whose steps give w a pattern that is not carried along.
    const V against =
        abs(qx) * (1.0F - min(x.back.open, x.front.open)) + abs(qy) * (1.0F - min(y.back.open, y.front.open));
    at.put(all.rising, rising);
    at.put(all.carried, select(greater(against, 0.05F * (abs(qx) + abs(qy))), At::missing(), rising));
    at.put(all.broken, broken);
    at.put(all.depthBefore, here.h);
    at.put(all.source, isSteep);
    steep += isSteep;
  }
};

}  // namespace freshet::FRESHET_TARGET
