#pragma once

// Optional stages of the sweep: forces beside gravity, and all that slows water beside Manning's friction.

#include "flood/scheme/raster/stage.h"
#include "flood/scheme/resistance.h"
#include "hydraulics/limiter.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class Physics {
 public:
  Physics(Buffers<Real>& buffers, const flood::Patch& patch) : buffers_(buffers), patch_(patch) {}

  void begin(const flood::Step& step) {
    order_ = step.order;
    resistance_ = step.resistance;
    forces_ = step.forces;
  }

  // By the midpoint rule, on a row that has been predicted. It joins the pull of gravity. With the
  // `steepness` of subgrid terrain, wind has only the wet share of a cell.
  FRESHET_NOINLINE void push(int row, int origin, Range span, const Pace<Real>& pace,
                             const Row<Real>* steepness = nullptr) {
    const Range inside = row >= 0 && row < patch_.ny ? Range{-origin, patch_.nx - origin} : Range{};
    const ptrdiff_t start = static_cast<ptrdiff_t>(row) * patch_.nx + origin;
    for (int i = span.from; i < span.to; i += kLanes<V>) pushes_.put(i, V{}, V{});
    for (const auto& [x, y] : forces_.accelerations()) {
      addField(x, start, inside, span, pushes_.x);
      addField(y, start, inside, span, pushes_.y);
    }
    const CellRow<Real>& cells = buffers_.cells[row];
    VectorRow<Real>& velocity = buffers_.velocity[row];
    VectorRow<Real>& gravity = buffers_.gravity[row];
    const V zero{};
    const V coriolis = splat<V>(forces_.coriolis);
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const auto wet = greater(cells.h.get(i), zero);
      const V h = select(wet, 0.5F * (buffers_.west.depth.get(i) + buffers_.east.depth.get(i)), zero);
      const V perDepth =
          reciprocal(max(steepness != nullptr ? h * steepness->get(i) : h, splat<V>(flood::kWindDepth)));
      const V ax = select(wet, pushes_.x.get(i) + splat<V>(forces_.windX) * perDepth, zero);
      const V ay = select(wet, pushes_.y.get(i) + splat<V>(forces_.windY) * perDepth, zero);
      const V u = velocity.x.get(i) + (pace.dt / 2) * (ax + coriolis * cells.v.get(i));
      const V v = velocity.y.get(i) + (pace.dt / 2) * (ay - coriolis * cells.u.get(i));
      if (order_ == 2) velocity.put(i, u, v);
      gravity.put(i, gravity.x.get(i) - pace.dt * h * (ax + coriolis * v),
                  gravity.y.get(i) - pace.dt * h * (ay - coriolis * u));
    }
  }

  FRESHET_NOINLINE void slowHalfway(int row, Range span, const Row<Real>& roughness, const Pace<Real>& pace) {
    if (resistance_.slopeCorrection) measureSurface(row, span, pace);
    if (order_ == 1) return;
    VectorRow<Real>& velocity = buffers_.velocity[row];
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const V h = max(buffers_.cells[row].h.get(i), splat<V>(kDryDepth));
      const V u = velocity.x.get(i), v = velocity.y.get(i);
      const V share = kept(row, i, h, h * roughRoot(u * u + v * v), roughness, pace.dt / 2);
      velocity.put(i, u * share, v * share);
    }
  }

  // On a row that has been updated. It leaves no drag for the last stage.
  FRESHET_NOINLINE void slow(int row, Range span, const Row<Real>& roughness, const Pace<Real>& pace) {
    VectorRow<Real>& discharge = buffers_.discharge;
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const auto wet = greater(buffers_.depth.get(i), splat<V>(kDryDepth));
      const V h = select(wet, buffers_.depth.get(i), splat<V>(1));
      const V qx = select(wet, discharge.x.get(i), V{}), qy = select(wet, discharge.y.get(i), V{});
      const V share = kept(row, i, h, roughRoot(qx * qx + qy * qy), roughness, pace.dt);
      discharge.put(i, qx * share, qy * share);
      buffers_.drag.put(i, V{});
    }
  }

  template <bool kAlongX>
  FRESHET_NOINLINE void holdResting(int row, Range span, FluxRow<Real>& fluxes) {
    if (!resistance_.canRest()) return;
    const int below = kAlongX ? row : row - 1;
    constexpr auto kNormal = kAlongX ? &VectorRow<Real>::x : &VectorRow<Real>::y;
    const Faces<Real, kAlongX, 1> behind(buffers_, below);
    const Faces<Real, kAlongX, -1> ahead(buffers_, row);
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const int before = kAlongX ? i - 1 : i;
      const Resting<V> left{buffers_.cells[below].h.get(before), (behind.velocity.*kNormal).get(before),
                            behind.at(before).normal};
      const Resting<V> right{buffers_.cells[row].h.get(i), (ahead.velocity.*kNormal).get(i),
                             ahead.at(i).normal};
      fluxes.put(i, FRESHET_TARGET::holdResting(fluxes.get(i), left, right));
    }
  }

 private:
  using V = Pack<Real>;

  // The area of the bed over that of its plan. Steps and walls do not count.
  void measureSurface(int row, Range span, const Pace<Real>& pace) {
    const Row<Real>&below = buffers_.cells[row - 1].z, &z = buffers_.cells[row].z,
          &above = buffers_.cells[row + 1].z;
    for (int i = span.from; i < span.to; i += kLanes<V>) {
      const V x = pace.perDx * slopeThrough(z.get(i - 1), z.get(i), z.get(i + 1));
      const V y = pace.perDy * slopeThrough(below.get(i), z.get(i), above.get(i));
      surface_[row].put(i, root(1.0F + x * x + y * y));
    }
  }

  FRESHET_INLINE static V slopeThrough(V before, V here, V after) {
    const V behind = here - before, ahead = after - here;
    const V slope = minmod(select(isNan(behind), ahead, behind), select(isNan(ahead), behind, ahead));
    return select(isNan(behind), select(isNan(ahead), V{}, slope), slope);
  }

  FRESHET_INLINE V kept(int row, int i, V h, V discharge, const Row<Real>& roughness, Real step) {
    return keptUnder(resistance_, h, discharge, roughness.get(i), surface_[row].get(i), step);
  }

  static void addField(const Parameter& field, ptrdiff_t start, Range inside, Range span, Row<Real>& sum) {
    if (!field.values) {
      for (int i = span.from; i < span.to; i += kLanes<V>) sum.put(i, sum.get(i) + splat<V>(field.uniform));
      return;
    }
    const AddField add{field.values.template as<Real>() + start, sum};
    forEachPack<V>(span, inside, add);
  }

  struct AddField {
    const Real* source;
    Row<Real>& sum;

    template <class Lanes>
    FRESHET_INLINE void operator()(int i, Lanes lanes) const {
      sum.put(i, sum.get(i) + lanes.read(source + i, V{}));
    }
  };

  VectorRow<Real> pushes_{};
  Ring<Row<Real>, 3> surface_{};
  Buffers<Real>& buffers_;
  const flood::Patch& patch_;
  int order_ = 2;
  Resistance resistance_;
  flood::Forces forces_;
};

}  // namespace freshet::FRESHET_TARGET
