#pragma once

// What every processor of the architecture has: SSE2 on x86-64, NEON on arm64.

#include "core/simd/target.h"

#define FRESHET_TARGET baseline
#define FRESHET_PACK_BYTES 16
#define FRESHET_END_TARGET

#ifdef __aarch64__
#include <arm_neon.h>
#else
#include <emmintrin.h>
#endif

#include "core/simd/portable.h"
#include "core/simd/vector.h"

namespace freshet::baseline {

#ifdef __aarch64__
FRESHET_INLINE Floats min(Floats a, Floats b) { return vminq_f32(a, b); }
FRESHET_INLINE Floats max(Floats a, Floats b) { return vmaxq_f32(a, b); }
FRESHET_INLINE Floats sqrt(Floats a) { return vsqrtq_f32(a); }
FRESHET_INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return vfmaq_f32(c, a, b); }
FRESHET_INLINE unsigned laneBits(FloatBits mask) { return vaddvq_s32(mask & FloatBits{1, 2, 4, 8}); }

FRESHET_INLINE Doubles min(Doubles a, Doubles b) { return vminq_f64(a, b); }
FRESHET_INLINE Doubles max(Doubles a, Doubles b) { return vmaxq_f64(a, b); }
FRESHET_INLINE Doubles sqrt(Doubles a) { return vsqrtq_f64(a); }
FRESHET_INLINE Doubles mulAdd(Doubles a, Doubles b, Doubles c) { return vfmaq_f64(c, a, b); }
FRESHET_INLINE unsigned laneBits(DoubleBits mask) { return (mask[0] & 1) | (mask[1] & 2); }
#else
FRESHET_INLINE Floats min(Floats a, Floats b) { return _mm_min_ps(a, b); }
FRESHET_INLINE Floats max(Floats a, Floats b) { return _mm_max_ps(a, b); }
FRESHET_INLINE Floats sqrt(Floats a) { return _mm_sqrt_ps(a); }
FRESHET_INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return a * b + c; }
FRESHET_INLINE unsigned laneBits(FloatBits mask) { return _mm_movemask_ps((Floats)mask); }

FRESHET_INLINE Doubles min(Doubles a, Doubles b) { return _mm_min_pd(a, b); }
FRESHET_INLINE Doubles max(Doubles a, Doubles b) { return _mm_max_pd(a, b); }
FRESHET_INLINE Doubles sqrt(Doubles a) { return _mm_sqrt_pd(a); }
FRESHET_INLINE Doubles mulAdd(Doubles a, Doubles b, Doubles c) { return a * b + c; }
FRESHET_INLINE unsigned laneBits(DoubleBits mask) { return _mm_movemask_pd((Doubles)mask); }
#endif

}  // namespace freshet::baseline

#include "core/simd/pack.h"
