#pragma once

#include <immintrin.h>

#include "core/simd/target.h"

#define FRESHET_TARGET avx2
#define FRESHET_PACK_BYTES 32
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#define FRESHET_END_TARGET _Pragma("clang attribute pop")
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#define FRESHET_END_TARGET _Pragma("GCC pop_options")
#endif

#include "core/simd/portable.h"
#include "core/simd/vector.h"

namespace freshet::avx2 {

FRESHET_INLINE Floats min(Floats a, Floats b) { return _mm256_min_ps(a, b); }
FRESHET_INLINE Floats max(Floats a, Floats b) { return _mm256_max_ps(a, b); }
FRESHET_INLINE Floats sqrt(Floats a) { return _mm256_sqrt_ps(a); }
FRESHET_INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
FRESHET_INLINE unsigned laneBits(FloatBits mask) { return _mm256_movemask_ps((Floats)mask); }

FRESHET_INLINE Doubles min(Doubles a, Doubles b) { return _mm256_min_pd(a, b); }
FRESHET_INLINE Doubles max(Doubles a, Doubles b) { return _mm256_max_pd(a, b); }
FRESHET_INLINE Doubles sqrt(Doubles a) { return _mm256_sqrt_pd(a); }
FRESHET_INLINE Doubles mulAdd(Doubles a, Doubles b, Doubles c) { return _mm256_fmadd_pd(a, b, c); }
FRESHET_INLINE unsigned laneBits(DoubleBits mask) { return _mm256_movemask_pd((Doubles)mask); }

FRESHET_INLINE FloatBits lanesBetween(int from, int to) {
  const FloatBits lanes = {0, 1, 2, 3, 4, 5, 6, 7};
  return (lanes >= from) & (lanes < to);
}
FRESHET_INLINE Floats loadLanes(const float* source, int from, int to, Floats others) {
  const FloatBits mask = lanesBetween(from, to);
  return _mm256_blendv_ps(others, _mm256_maskload_ps(source, (__m256i)mask), (Floats)mask);
}

// The masked store is very slow on AMD's processors, and the edges of a strip need only half packs.
FRESHET_INLINE void storeLanes(float* target, int from, int to, Floats a) {
  if (from == 0 && to == 4) return _mm_storeu_ps(target, _mm256_castps256_ps128(a));
  if (from == 4 && to == 8) return _mm_storeu_ps(target + 4, _mm256_extractf128_ps(a, 1));
  storeLanes<float, Floats>(target, from, to, a);
}

}  // namespace freshet::avx2

#include "core/simd/pack.h"
