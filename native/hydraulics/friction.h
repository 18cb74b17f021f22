#pragma once

// Bed friction. Include a target from core/simd first.

#include "hydraulics/constants.h"

namespace freshet::FRESHET_TARGET {

// x^(-1/3) within 4 %: a float's bits are nearly its logarithm, so a third of them is nearly a cube root.
FRESHET_INLINE Floats guessInverseCubeRoot(Floats x) {
  return sameBits<Floats>(0x54a21d2a - toIntegers(toFloats(sameBits<FloatBits>(x)) * (1.0F / 3)));
}

// The same, then sharpened to five digits by two Newton steps.
FRESHET_INLINE Doubles guessInverseCubeRoot(Doubles x) {
  auto third = sameBits<UnsignedDoubleBits>(x) >> 2U;
  for (unsigned shift = 2; shift <= 16; shift *= 2) third += third >> shift;
  auto y = sameBits<Doubles>(0x553ee3a540000000U - third);
  for (int step = 0; step < 2; step++) y = y * (4.0 / 3 - (1.0 / 3) * (x * y) * (y * y));
  return y;
}

// x^(-4/3), to five digits in float32 and to rounding in float64: the guess times the binomial series of
// its own error.
template <class V>
FRESHET_INLINE V powerMinusFourThirds(V x) {
  const V y = guessInverseCubeRoot(x);
  const V y2 = y * y;
  const V r = splat<V>(1) - (x * y) * y2;
  const V tail = splat<V>(14.0 / 9) + r * (splat<V>(140.0 / 81) + r * splat<V>(455.0 / 243));
  return (y2 * y2) * ((splat<V>(1) + r * splat<V>(4.0 / 3)) + (r * r) * tail);
}

// Manning friction over a step slows water by drag × speed², where drag = dt g n² / h^(4/3).
template <class V>
FRESHET_INLINE V manningDrag(V depth, V roughness, V dt) {
  return (splat<V>(kGravity) * dt) * (roughness * roughness) * powerMinusFourThirds(depth);
}

// The share of its speed that water keeps. The implicit step u = u₀ - drag u² is solved exactly, so a thin
// film lands on Manning's speed however long the step is.
template <class V>
FRESHET_INLINE V keptUnderDrag(V drag, V speed) {
  return reciprocal(splat<V>(0.5) + root(splat<V>(0.25) + drag * speed));
}

}  // namespace freshet::FRESHET_TARGET
