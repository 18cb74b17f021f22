#pragma once

// Comparisons and partial packs for targets without mask registers. A mask is whatever `>` gives.

namespace freshet::FRESHET_TARGET {

template <class V>
FRESHET_INLINE auto greater(V a, V b) {
  return a > b;
}

template <class V>
FRESHET_INLINE auto isNan(V a) {
  return a != a;  // NOLINT(misc-redundant-expression)
}

template <class Mask, class V>
FRESHET_INLINE V select(Mask mask, V yes, V no) {
  return mask ? yes : no;
}

template <class Real, class V>
FRESHET_INLINE V loadLanes(const Real* source, int from, int to, V others) {
  Real lanes[sizeof(V) / sizeof(Real)];  // NOLINT(bugprone-sizeof-expression): a pack may have one lane
  std::memcpy(lanes, &others, sizeof others);
  for (int lane = from; lane < to; lane++) lanes[lane] = source[lane];
  std::memcpy(&others, lanes, sizeof others);
  return others;
}

template <class Real, class V>
FRESHET_INLINE void storeLanes(Real* target, int from, int to, V a) {
  Real lanes[sizeof(V) / sizeof(Real)];  // NOLINT(bugprone-sizeof-expression)
  std::memcpy(lanes, &a, sizeof a);
  for (int lane = from; lane < to; lane++) target[lane] = lanes[lane];
}

}  // namespace freshet::FRESHET_TARGET
