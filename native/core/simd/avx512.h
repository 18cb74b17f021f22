#pragma once

#include <immintrin.h>

#include "core/simd/target.h"

#define FRESHET_TARGET avx512
#define FRESHET_PACK_BYTES 64
#define FRESHET_PACK_ESTIMATES 1
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma,avx512f,avx512dq"))), apply_to = function)
#define FRESHET_END_TARGET _Pragma("clang attribute pop")
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma,avx512f,avx512dq")
#define FRESHET_END_TARGET _Pragma("GCC pop_options")
#endif

#include "core/simd/vector.h"

// The zero-masking forms with every lane on compile to the plain instructions, and spare GCC 12 its false
// warning about the undefined operand of the unmasked ones.
namespace freshet::avx512 {

constexpr __mmask16 kAll16 = 0xffff;
constexpr __mmask8 kAll8 = 0xff;

FRESHET_INLINE Floats min(Floats a, Floats b) { return _mm512_maskz_min_ps(kAll16, a, b); }
FRESHET_INLINE Floats max(Floats a, Floats b) { return _mm512_maskz_max_ps(kAll16, a, b); }
FRESHET_INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
FRESHET_INLINE __mmask16 greater(Floats a, Floats b) { return _mm512_cmp_ps_mask(a, b, _CMP_GT_OQ); }
FRESHET_INLINE __mmask16 isNan(Floats a) { return _mm512_cmp_ps_mask(a, a, _CMP_UNORD_Q); }
FRESHET_INLINE Floats select(__mmask16 m, Floats yes, Floats no) { return _mm512_mask_blend_ps(m, no, yes); }

FRESHET_INLINE Doubles min(Doubles a, Doubles b) { return _mm512_maskz_min_pd(kAll8, a, b); }
FRESHET_INLINE Doubles max(Doubles a, Doubles b) { return _mm512_maskz_max_pd(kAll8, a, b); }
FRESHET_INLINE Doubles sqrt(Doubles a) { return _mm512_maskz_sqrt_pd(kAll8, a); }
FRESHET_INLINE Doubles mulAdd(Doubles a, Doubles b, Doubles c) { return _mm512_fmadd_pd(a, b, c); }
FRESHET_INLINE __mmask8 greater(Doubles a, Doubles b) { return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ); }
FRESHET_INLINE __mmask8 isNan(Doubles a) { return _mm512_cmp_pd_mask(a, a, _CMP_UNORD_Q); }
FRESHET_INLINE Doubles select(__mmask8 m, Doubles yes, Doubles no) {
  return _mm512_mask_blend_pd(m, no, yes);
}

FRESHET_INLINE unsigned laneBits(unsigned mask) { return mask; }

// Both are good to 14 bits.
FRESHET_INLINE Floats estimateReciprocal(Floats a) { return _mm512_maskz_rcp14_ps(kAll16, a); }
FRESHET_INLINE Floats estimateInverseRoot(Floats a) { return _mm512_maskz_rsqrt14_ps(kAll16, a); }

constexpr unsigned lanesBetween(int from, int to) { return (1U << to) - (1U << from); }

FRESHET_INLINE Floats loadLanes(const float* source, int from, int to, Floats others) {
  return _mm512_mask_loadu_ps(others, static_cast<__mmask16>(lanesBetween(from, to)), source);
}
FRESHET_INLINE Doubles loadLanes(const double* source, int from, int to, Doubles others) {
  return _mm512_mask_loadu_pd(others, static_cast<__mmask8>(lanesBetween(from, to)), source);
}
FRESHET_INLINE void storeLanes(float* target, int from, int to, Floats a) {
  _mm512_mask_storeu_ps(target, static_cast<__mmask16>(lanesBetween(from, to)), a);
}
FRESHET_INLINE void storeLanes(double* target, int from, int to, Doubles a) {
  _mm512_mask_storeu_pd(target, static_cast<__mmask8>(lanesBetween(from, to)), a);
}

}  // namespace freshet::avx512

#include "core/simd/pack.h"
