#pragma once

// Packs of one lane, in plain C++. Code beside the sweeps uses the shared hydraulics through this target.

#include "core/simd/target.h"

#define FRESHET_TARGET scalar
#define FRESHET_END_TARGET

#include "core/simd/portable.h"

namespace freshet::scalar {

using Floats = float;
using Doubles = double;
using FloatBits = int32_t;
using UnsignedDoubleBits = uint64_t;

using std::abs;
using std::sqrt;

template <class Real>
FRESHET_INLINE Real min(Real a, Real b) {
  return a < b ? a : b;
}

template <class Real>
FRESHET_INLINE Real max(Real a, Real b) {
  return a > b ? a : b;
}

template <class Real>
FRESHET_INLINE Real mulAdd(Real a, Real b, Real c) {
#ifdef FP_FAST_FMA
  return std::fma(a, b, c);
#else
  return a * b + c;
#endif
}

FRESHET_INLINE unsigned laneBits(bool mask) { return mask ? 1 : 0; }
FRESHET_INLINE float toFloats(int32_t a) { return static_cast<float>(a); }
FRESHET_INLINE int32_t toIntegers(float a) { return static_cast<int32_t>(a); }

}  // namespace freshet::scalar

#include "core/simd/pack.h"
