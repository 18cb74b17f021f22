#pragma once

// The equation of the pressure after a sweep, its solution, and the push that follows.

#include "flood/scheme/pressure/stencil.h"
#include "hydraulics/limiter.h"

namespace freshet::FRESHET_TARGET {

// The depth on which the sweep let the old push act. A cell that has all but emptied kept little of it.
template <class V>
FRESHET_INLINE V pushedDepth(V before, V h) {
  return min(0.5F * (before + h), h + h);
}

template <class Real>
struct AssemblePressure {
  using V = Pack<Real>;
  PressureArrays<Real> all;
  Real dt, perDt;
  V radius;

  // As it would be without the old push.
  template <bool kAlongX, class At>
  FRESHET_INLINE V discharge(const At& at, int along, V h) const {
    const int i = kAlongX ? along : 0, j = kAlongX ? 0 : along;
    return at.water(kAlongX ? all.qx : all.qy, i, j) -
           dt * pushedDepth(at.get(all.depthBefore, i, j), h) * at.get(kAlongX ? all.pushX : all.pushY, i, j);
  }

  template <bool kAlongX, class At>
  FRESHET_INLINE V risingAlong(const At& at, const PressureAxis<Real, kAlongX>& axis, V h) const {
    return axis.rising(discharge<kAlongX>(at, -1, axis.before.h), discharge<kAlongX>(at, 0, h),
                       discharge<kAlongX>(at, 1, axis.after.h));
  }

  FRESHET_INLINE static V change(V from, V to) { return select(isNan(to - from), V{}, to - from); }

  // The change of w as the flow carries it along one axis: upwind, with limited slopes.
  template <bool kAlongX, class At>
  FRESHET_INLINE V carried(const At& at, V courant) const {
    constexpr int kI = kAlongX ? 1 : 0, kJ = 1 - kI;
    const V none = At::missing();
    const V w = at.get(all.carried, 0, 0, none);
    const V before = at.get(all.carried, -kI, -kJ, none), after = at.get(all.carried, kI, kJ, none);
    const auto forwards = greater(courant, V{});
    const V upwind = select(forwards, before, after);
    const V further = select(forwards, at.get(all.carried, -2 * kI, -2 * kJ, none),
                             at.get(all.carried, 2 * kI, 2 * kJ, none));
    const V far = change(further, upwind), near = change(upwind, w);
    const V next = change(w, select(forwards, after, before));
    const V share = min(abs(courant), splat<V>(1)), limit = splat<V>(kSharpLimit);
    return -share * (near + (1.0F - share) * (halfSlope(near, next, limit) - halfSlope(far, near, limit)));
  }

  template <class At>
  FRESHET_INLINE void operator()(const At& at) {
    const WaterColumn<V> here = all.columnAt(at);
    const PressureAxis<Real, true> x(all, at, here);
    const PressureAxis<Real, false> y(all, at, here);
    at.put(all.east, x.front.mobility() * x.front.behind * x.front.ahead);
    at.put(all.north, y.front.mobility() * y.front.behind * y.front.ahead);

    const V least = splat<V>(all.leastDepth), p = at.get(all.pressure);
    const V w = select(greater(here.h, least), at.get(all.rising, 0, 0, At::missing()), At::missing());
    const auto isHydrostatic = isNan(w);
    const V inertia = 3.0F * reciprocal(max(at.get(all.depthBefore), least));
    const V perDepth = dt * reciprocal(max(here.h, least));
    const V free = w - (0.5F * dt) * inertia * p +
                   carried<true>(at, all.perDx * perDepth * at.water(all.qx)) +
                   carried<false>(at, all.perDy * perDepth * at.water(all.qy));
    const V excess = risingAlong(at, x, here.h) + risingAlong(at, y, here.h) - free;
    const V stiffness = x.back.mobility() * x.back.ahead * x.back.ahead +
                        x.front.mobility() * x.front.behind * x.front.behind +
                        y.back.mobility() * y.back.ahead * y.back.ahead +
                        y.front.mobility() * y.front.behind * y.front.behind;
    const V perDiagonal = select(isHydrostatic, V{}, reciprocal(inertia + stiffness));
    at.put(all.perDiagonal, perDiagonal);
    at.put(all.source, select(isHydrostatic, V{}, perDt * perDiagonal * excess));
    at.put(all.guess, select(isHydrostatic, V{}, p + p - at.get(all.earlier)));
    radius = max(radius, perDiagonal * stiffness);
  }
};

// One round of Chebyshev's iteration. It needs no sum over the cells, so the threads leave no trace.
template <class Real>
struct RelaxPressure {
  using V = Pack<Real>;
  const Real *east, *north, *perDiagonal, *source, *last, *beforeLast;
  Real* next;
  Real weight;

  template <class At>
  FRESHET_INLINE void operator()(const At& at) const {
    const V around = (at.get(east) * at.get(last, 1, 0) + at.get(east, -1, 0) * at.get(last, -1, 0)) +
                     (at.get(north) * at.get(last, 0, 1) + at.get(north, 0, -1) * at.get(last, 0, -1));
    const V old = at.get(beforeLast);
    at.put(next, old + weight * (at.get(source) + at.get(perDiagonal) * around - old));
  }
};

template <class Real>
struct FinishPressure {
  using V = Pack<Real>;
  PressureArrays<Real> all;
  const Real* solved;
  Real dt;
  V squares, byDepth, byCell;

  // Water cannot pull on its bed, which bears g h + 3/2 p.
  template <class At>
  FRESHET_INLINE V pressureAt(const At& at, int i, int j, V h) const {
    const V most = splat<V>(kGravity / 1.5) * h;
    return clamp(at.get(solved, i, j), -most, most);
  }

  template <bool kAlongX, class At>
  FRESHET_INLINE void push(const At& at, const WaterColumn<V>& here, V p, V pushedShare) {
    using Axis = PressureAxis<Real, kAlongX>;
    const Axis axis(all, at, here);
    const V before = pressureAt(at, -Axis::kI, -Axis::kJ, axis.before.h);
    const V after = pressureAt(at, Axis::kI, Axis::kJ, axis.after.h);
    const V found = axis.back.weight * (axis.back.behind * before - axis.back.ahead * p) +
                    axis.front.weight * (axis.front.behind * p - axis.front.ahead * after);
    const V now = select(greater(here.h, splat<V>(kDryDepth)), found, V{});
    Real* pushes = kAlongX ? all.pushX : all.pushY;
    at.put(kAlongX ? all.owedX : all.owedY, dt * (now - pushedShare * at.get(pushes)));
    at.put(pushes, now);

    const V change = select(greater(abs(p * after), V{}), axis.front.open * (after - p), V{});
    const V steepness = change * here.h * (kAlongX ? all.perDx : all.perDy);
    byCell += change * change;
    byDepth += steepness * steepness;
  }

  template <class At>
  FRESHET_INLINE void operator()(const At& at) {
    const WaterColumn<V> here = all.columnAt(at);
    const V p = pressureAt(at, 0, 0, here.h);
    const V pushedShare =
        pushedDepth(at.get(all.depthBefore), here.h) * reciprocal(max(here.h, splat<V>(kDryDepth)));
    push<true>(at, here, p, pushedShare);
    push<false>(at, here, p, pushedShare);
    at.put(all.earlier, at.get(all.pressure));
    at.put(all.pressure, p);
    squares += p * p;
  }
};

}  // namespace freshet::FRESHET_TARGET
