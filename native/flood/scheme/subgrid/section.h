#pragma once

// The scheme of subgrid terrain in one cell or on one face, for cells of any shape. Depth is volume over
// area, and the bed is the level less that depth. docs/subgrid.md has the method.

#include "flood/scheme/subgrid/tables.h"
#include "hydraulics/slopes.h"

namespace freshet::FRESHET_TARGET {

// How far a neighbour counts for the slopes, by the wet area of the face to it.
template <class V>
FRESHET_INLINE V opennessOf(V area, V depth) {
  return min(area * (2.0F * reciprocal(max(depth, splat<V>(kDryDepth)))), splat<V>(1));
}

template <class V>
FRESHET_INLINE V riseOfSheet(const Change<V>& change, V trend) {
  const V common = minmod(change.h + change.z, trend);
  return minmod(common, 4.0F * common - 2.0F * trend);
}

// For a line whose changes count as far as its faces are open. Where the surface falls as the ground does on
// one side, it goes on so on the other. Else the top of a sheet would count as a pool and drain at once, and
// the next cell after it.
template <class V>
FRESHET_INLINE void closeLine(Line<V>& line, V openBehind, V openAhead, V trend, V steepness) {
  const V behind = select(greater(V{}, trend), riseOfSheet(line.ahead, trend), V{});
  const V ahead = select(greater(trend, V{}), riseOfSheet(line.behind, trend), V{});
  line.behind.z += (1.0F - openBehind) * behind;
  line.ahead.z += (1.0F - openAhead) * ahead;
  // The half step knows nothing of a wet share, so partly wet cells take the gentlest slopes.
  line.shallowest = select(greater(steepness, splat<V>(1.25)), V{}, line.shallowest);
}

// The water on a face half a step on. Levels are above the old one of the right cell.
template <class V>
struct Across {
  FaceState<V> left, right;
  V leftLevel, rightLevel;
  V fall;               // from the old level of the left cell to that of the right; NaN at a wall
  WetSection<V> start;  // under the higher of those
  V stiffness;          // how far a step of unit discharge draws the two levels together
};

template <class V>
struct SectionFlux {
  Flux<V> flux;
  V sway;  // times dt / span, the least mean depth of a cell whose velocity it would not make overshoot
};

// HLL in a channel of the face's width and mean depth.
template <class V>
FRESHET_INLINE SectionFlux<V> fluxThrough(Across<V> face) {
  const V zero{};
  auto& [left, right, leftLevel, rightLevel, fall, start, stiffness] = face;
  const V jump = select(isNan(rightLevel - leftLevel), zero, rightLevel - leftLevel);

  // Under a level surface the face has one area, and under the cells' sloping ones another. A sheet on a
  // slope has its own depth, which lies between them.
  const V width = start.width, level = start.area;
  const V sloping = level - width * (max(fall, zero) - max(leftLevel, rightLevel));
  const V sheet = select(greater(fall, zero), left.depth, right.depth);
  const V area = max(clamp(sheet, min(level, sloping), max(level, sloping)), zero);
  const V depth = select(greater(width, zero), area * reciprocal(width), zero);
  left.depth = max(depth - max(jump, zero), zero);
  right.depth = max(depth + min(jump, zero), zero);
  const Flux<V> flux = hllFlux(left, right, jump);

  // The part of the flux that evens out the levels must not overshoot where little of a cell is wet.
  const V evening = width * hllSpread(left, right) * (left.depth - right.depth);
  const V most = 0.5F * abs(jump) * reciprocal(stiffness + 1e-20F);
  const V evened = width * flux.mass - (evening - clamp(evening, -most, most));
  // Nor does more pass than the critical flow of its head. HLL would send a quarter more over a crest.
  const auto forwards = greater(evened, zero);
  const V speed = select(forwards, max(left.normal, zero), min(right.normal, zero));
  const V critical = (2.0F / 3) * depth + splat<V>(1 / (3 * kGravity)) * speed * speed;
  const V capacity = 1.001F * width * critical * roughRoot(splat<V>(kGravity) * critical);
  const V mass = clamp(evened, -capacity, capacity), excess = width * flux.mass - mass;
  const V carried = excess * select(greater(excess, zero), left.normal, right.normal);
  const V waves = width * roughRoot(splat<V>(kGravity) * depth);
  // Cells of this size hold no eddies that would need damping, so momentum along the face is only carried.
  return {{mass, width * flux.behind - carried, width * flux.ahead - carried,
           mass * select(greater(mass, zero), left.along, right.along)},
          waves * depth * max(waves * stiffness, splat<V>(1))};
}

// A cell with little water beside large faces would overshoot the velocity that they give it, so it takes
// only a part of the change. That leaves steady flow as it is. `kept` is its new depth × its old velocity.
template <class V>
FRESHET_INLINE void steady(V h, V keptX, V keptY, V swayX, V swayY, V& qx, V& qy) {
  const V both = 0.5F * (swayX + swayY);
  qx = keptX + (qx - keptX) * h * reciprocal(max(h, max(swayX, both)));
  qy = keptY + (qy - keptY) * h * reciprocal(max(h, max(swayY, both)));
}

}  // namespace freshet::FRESHET_TARGET
