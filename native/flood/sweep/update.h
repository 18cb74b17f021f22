#pragma once

// Last stage: the fluxes, gravity and friction change a row of the patch in place.

#include "flood/sweep/rows.h"
#include "hydraulics/friction.h"

namespace freshet::FRESHET_TARGET {

// One row of the patch. The pointers are to the strip's first buffer column.
template <class Real>
struct TargetRow {
  Real* depth;
  Real* remainder;
  Real* qx;
  Real* qy;
  Real* maxDepth;
  Range own;        // the buffer columns that this strip may write
  ptrdiff_t ahead;  // from here to a row that will be needed soon
};

// What is learnt about the new state on the way.
template <class Real>
struct Findings {
  using V = Pack<Real>;
  V rate{};
  V probe{};  // a sum of the new values, finite while all of them are
  Range wet;

  // Every addition is a mulAdd, which leaves the compiler no choice of rounding: a survey after a restart
  // must find the very rate that the sweep found.
  FRESHET_INLINE void note(int i, V h, V qx, V qy, const Pace<Real>& pace) {
    const auto isWet = greater(h, splat<V>(kDryDepth));
    const V crossing = mulAdd(abs(qx), splat<V>(pace.perDx), abs(qy) * pace.perDy);
    const V waves = roughRoot(splat<V>(kGravity) * h) * (pace.perDx + pace.perDy);
    rate = max(rate, select(isWet, mulAdd(crossing, reciprocal(h), waves), V{}));
    const unsigned lanes = laneBits(isWet);
    if (lanes == 0) return;
    if (wet.empty()) wet.from = i + std::countr_zero(lanes);
    wet.to = i + static_cast<int>(std::bit_width(lanes));
  }

  flood::SweepReport report() const {
    flood::SweepReport report;
    for (int lane = 0; lane < kLanes<V>; lane++) {
      report.rate = std::max<double>(report.rate, laneOf(rate, lane));
      report.finite = report.finite && std::isfinite(laneOf(probe, lane) + laneOf(rate, lane));
    }
    return report;
  }
};

template <class Real, bool kGain>
struct Update {
  using V = Pack<Real>;
  const FluxRow<Real>& x;
  const FluxRow<Real>& south;
  const FluxRow<Real>& north;
  const VectorRow<Real>& gravity;
  const Row<Real>& gain;
  Buffers<Real>& buffers;
  TargetRow<Real> target;
  Pace<Real> pace;
  V probe;

  template <class Lanes>
  FRESHET_INLINE void operator()(int i, Lanes lanes) {
    FRESHET_PREFETCH(target.remainder + i + target.ahead);
    FRESHET_PREFETCH(target.maxDepth + i + target.ahead);
    const V zero{};
    const V before = lanes.read(target.depth + i, splat<V>(std::numeric_limits<double>::quiet_NaN()));
    const V qxBefore = lanes.read(target.qx + i, zero);
    const V qyBefore = lanes.read(target.qy + i, zero);
    const auto wall = isNan(before);

    // What the sum cannot hold waits in the remainder, or drizzle on a deep lake would vanish in float32.
    V change = lanes.read(target.remainder + i, zero);
    if constexpr (kGain) change += gain.get(i);
    change += pace.dtPerDx * (x.mass.get(i) - x.mass.get(i + 1));
    change += pace.dtPerDy * (south.mass.get(i) - north.mass.get(i));
    const V h = select(wall, before, max(before + change, zero));
    lanes.write(target.depth + i, h);
    lanes.write(target.remainder + i, change - (h - before));
    const V deepest = lanes.read(target.maxDepth + i, zero);
    lanes.write(target.maxDepth + i, max(deepest, h));

    V qx = qxBefore - gravity.x.get(i) + pace.dtPerDx * (x.ahead.get(i) - x.behind.get(i + 1)) +
           pace.dtPerDy * (south.along.get(i) - north.along.get(i));
    V qy = qyBefore - gravity.y.get(i) + pace.dtPerDy * (south.ahead.get(i) - north.behind.get(i)) +
           pace.dtPerDx * (x.along.get(i) - x.along.get(i + 1));
    probe += select(wall, zero, change + qx + qy);

    if constexpr (kGain) {
      // Water that soaks away takes its momentum along.
      const V kept = h * reciprocal(h - min(gain.get(i), zero));
      qx *= kept;
      qy *= kept;
    }
    const auto draining = greater(before, h + h);
    if (any(draining)) [[unlikely]] {
      // What is left in a cell that has all but emptied is the small difference of large numbers. It can be
      // no faster than the front of a dam break from the state before.
      const V front = roughRoot(qxBefore * qxBefore + qyBefore * qyBefore) / before +
                      2.0F * roughRoot(splat<V>(kGravity) * before);
      const V discharge = roughRoot(qx * qx + qy * qy);
      const V most = select(draining, front * h, discharge);
      const V kept = select(greater(discharge, most), most / discharge, splat<V>(1));
      qx *= kept;
      qy *= kept;
    }
    buffers.depth.put(i, h);
    buffers.discharge.put(i, qx, qy);
  }
};

// Friction, and the discharges go into the patch.
template <class Real>
struct Finish {
  using V = Pack<Real>;
  const Buffers<Real>& buffers;
  TargetRow<Real> target;
  Pace<Real> pace;
  Findings<Real> findings;

  template <class Lanes>
  FRESHET_INLINE void operator()(int i, Lanes lanes) {
    const V h = buffers.depth.get(i);
    V qx = buffers.discharge.x.get(i), qy = buffers.discharge.y.get(i);
    const V kept = keptUnderDrag(buffers.drag.get(i) * reciprocal(h), roughRoot(qx * qx + qy * qy));
    const auto wet = greater(h, splat<V>(kDryDepth));
    const V still = h - h;  // NOLINT(misc-redundant-expression): NaN in a wall
    qx = select(wet, qx * kept, still);
    qy = select(wet, qy * kept, still);
    lanes.write(target.qx + i, qx);
    lanes.write(target.qy + i, qy);
    findings.note(i, h, qx, qy, pace);
  }
};

template <class Real, bool kGain>
FRESHET_NOINLINE void updateRow(Buffers<Real>& buffers, int row, Range span, const TargetRow<Real>& target,
                                const Pace<Real>& pace, Findings<Real>& findings) {
  Update<Real, kGain> update{buffers.eastwards[row],
                             buffers.northwards[row],
                             buffers.northwards[row + 1],
                             buffers.gravity[row],
                             buffers.gain[row],
                             buffers,
                             target,
                             pace,
                             findings.probe};
  forEachPack<Pack<Real>>(span, target.own, update);
  findings.probe = update.probe;
}

template <class Real>
FRESHET_NOINLINE void finishRow(const Buffers<Real>& buffers, Range span, const TargetRow<Real>& target,
                                const Pace<Real>& pace, Findings<Real>& findings) {
  Finish<Real> finish{buffers, target, pace, {findings.rate, findings.probe, {}}};
  forEachPack<Pack<Real>>(span, target.own, finish);
  findings = finish.findings;
}

// The findings of an update, for a row that stays as it is.
template <class Real>
struct Survey {
  using V = Pack<Real>;
  TargetRow<Real> target;
  Pace<Real> pace;
  Findings<Real>& findings;

  template <class Lanes>
  FRESHET_INLINE void operator()(int i, Lanes lanes) const {
    const V zero{};
    const V h = lanes.read(target.depth + i, zero);
    lanes.write(target.maxDepth + i, max(lanes.read(target.maxDepth + i, zero), h));
    findings.note(i, h, lanes.read(target.qx + i, zero), lanes.read(target.qy + i, zero), pace);
  }
};

}  // namespace freshet::FRESHET_TARGET
