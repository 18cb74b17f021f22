#pragma once

// A pack of cells and its neighbours. Include a target from core/simd first.

#include "flood/scheme/pressure/pressure.h"

namespace freshet::FRESHET_TARGET {

// With kAtEdge, some of what lies within two cells may be beyond the lattice.
template <class Real, bool kAtEdge>
struct Stencil {
  using V = Pack<Real>;
  int column, row, nx, ny;

  FRESHET_INLINE static V missing() { return splat<V>(std::numeric_limits<double>::quiet_NaN()); }

  FRESHET_INLINE V get(const Real* field, int east = 0, int north = 0, V beyond = V{}) const {
    const Real* source = field + (static_cast<ptrdiff_t>(row + north) * nx + (column + east));
    if constexpr (kAtEdge) {
      const int from = std::max(-(column + east), 0), to = std::min(nx - (column + east), kLanes<V>);
      if (row + north < 0 || row + north >= ny || from >= to) return beyond;
      if (to - from < kLanes<V>) return SomeLanes{from, to}.read(source, beyond);
    }
    return load(source);
  }

  // Zero in walls.
  FRESHET_INLINE V water(const Real* field, int east = 0, int north = 0) const {
    const V value = get(field, east, north);
    return select(isNan(value), V{}, value);
  }

  FRESHET_INLINE void put(Real* field, V value) const {
    Real* target = field + (static_cast<ptrdiff_t>(row) * nx + column);
    if (kAtEdge && nx - column < kLanes<V>) return SomeLanes{0, nx - column}.write(target, value);
    store(target, value);
  }
};

template <class Real, class Stage>
FRESHET_INLINE void forEachStencil(const flood::Lattice& lattice, int row, flood::Range columns,
                                   Stage& stage) {
  constexpr int kWidth = kLanes<Pack<Real>>;
  const int nx = lattice.nx, ny = lattice.ny;
  const int end = std::min(columns.to, nx);
  const int endInside = row < 2 || row + 2 >= ny ? 0 : std::min(end, nx - kWidth - 1);
  for (int i = columns.from; i < end; i += kWidth) {
    for (; i >= 2 && i < endInside; i += kWidth) stage(Stencil<Real, false>{i, row, nx, ny});
    if (i < end) stage(Stencil<Real, true>{i, row, nx, ny});
  }
}

template <class V>
struct WaterColumn {
  V h;  // zero in a wall
  V z;  // NaN there
};

// A face between two cells. The gradient of the pressure there is ahead × p ahead - behind × p behind, and
// the velocity through it is `weight` × the sum of the two discharges.
template <class V>
struct PressureFace {
  V behind, ahead;
  V open;  // 1 on smooth ground, and 0 at a wall or a bank
  V weight;

  FRESHET_INLINE PressureFace(const WaterColumn<V>& first, const WaterColumn<V>& second, V perSpacing) {
    const V step = second.z - first.z;
    const V rise = select(isNan(step), V{}, step);
    const V perDepths = reciprocal(max(first.h + second.h, splat<V>(kDryDepth)));
    const V blocked = rise * perDepths;
    open = select(isNan(step), V{}, max(1.0F - blocked * blocked, V{}));
    weight = open * perDepths;
    behind = (first.h - 0.75F * rise) * perSpacing;
    ahead = (second.h + 0.75F * rise) * perSpacing;
  }

  // The velocity through it that a unit of that gradient takes away in a second.
  FRESHET_INLINE V mobility() const { return 2.0F * open * weight; }
};

// The arrays, as the stages read them.
template <class Real>
struct PressureArrays {
  using V = Pack<Real>;
  const Real *bed, *depth;
  Real *qx, *qy, *pressure, *earlier, *pushX, *pushY, *owedX, *owedY, *broken, *depthBefore, *rising,
      *carried, *east, *north, *perDiagonal, *source, *guess, *otherGuess;
  Real perDx, perDy, leastDepth;

  FRESHET_INLINE explicit PressureArrays(const flood::PressureFields& all)
      : bed(all.water.bed.as<Real>()),
        depth(all.water.depth.as<Real>()),
        qx(all.water.qx.as<Real>()),
        qy(all.water.qy.as<Real>()),
        pressure(all.pressure.as<Real>()),
        earlier(all.earlier.as<Real>()),
        pushX(all.pushX.as<Real>()),
        pushY(all.pushY.as<Real>()),
        owedX(all.owedX.as<Real>()),
        owedY(all.owedY.as<Real>()),
        broken(all.broken.as<Real>()),
        depthBefore(all.depthBefore.as<Real>()),
        rising(all.rising.as<Real>()),
        carried(all.carried.as<Real>()),
        east(all.east.as<Real>()),
        north(all.north.as<Real>()),
        perDiagonal(all.perDiagonal.as<Real>()),
        source(all.source.as<Real>()),
        guess(all.guesses[0].as<Real>()),
        otherGuess(all.guesses[1].as<Real>()),
        perDx(static_cast<Real>(1 / all.lattice.dx)),
        perDy(static_cast<Real>(1 / all.lattice.dy)),
        leastDepth(static_cast<Real>(all.leastDepth)) {}

  template <class At>
  FRESHET_INLINE WaterColumn<V> columnAt(const At& at, int i = 0, int j = 0) const {
    return {at.water(depth, i, j), at.get(bed, i, j, At::missing())};
  }
};

// A cell between its two neighbours along one axis.
template <class Real, bool kAlongX>
struct PressureAxis {
  using V = Pack<Real>;
  static constexpr int kI = kAlongX ? 1 : 0, kJ = 1 - kI;
  WaterColumn<V> before, after;
  PressureFace<V> back, front;

  template <class At>
  FRESHET_INLINE PressureAxis(const PressureArrays<Real>& all, const At& at, const WaterColumn<V>& here)
      : before(all.columnAt(at, -kI, -kJ)),
        after(all.columnAt(at, kI, kJ)),
        back(before, here, splat<V>(kAlongX ? all.perDx : all.perDy)),
        front(here, after, splat<V>(kAlongX ? all.perDx : all.perDy)) {}

  // Its part of w, from the three discharges along it.
  FRESHET_INLINE V rising(V qBefore, V q, V qAfter) const {
    return back.ahead * back.weight * (qBefore + q) - front.behind * front.weight * (q + qAfter);
  }
};

}  // namespace freshet::FRESHET_TARGET
