#pragma once

// Comes before a source file for AVX-512, and sends its intrinsics to the emulation. One that is missing here
// fails to compile.

#include "test/emulation/intrinsics.h"

// Some of them are macros already.
#undef _mm512_cmp_pd_mask
#undef _mm512_cmp_ps_mask
#undef _mm512_mask_blend_pd
#undef _mm512_mask_blend_ps

#define _mm512_cmp_pd_mask freshet::emulation::compare
#define _mm512_cmp_ps_mask freshet::emulation::compare
#define _mm512_fmadd_pd freshet::emulation::fmadd
#define _mm512_fmadd_ps freshet::emulation::fmadd
#define _mm512_mask_blend_pd freshet::emulation::blend
#define _mm512_mask_blend_ps freshet::emulation::blend
#define _mm512_mask_loadu_pd freshet::emulation::load
#define _mm512_mask_loadu_ps freshet::emulation::load
#define _mm512_mask_storeu_pd freshet::emulation::store
#define _mm512_mask_storeu_ps freshet::emulation::store
#define _mm512_maskz_max_pd freshet::emulation::max
#define _mm512_maskz_max_ps freshet::emulation::max
#define _mm512_maskz_min_pd freshet::emulation::min
#define _mm512_maskz_min_ps freshet::emulation::min
#define _mm512_maskz_rcp14_ps freshet::emulation::rcp14
#define _mm512_maskz_rsqrt14_ps freshet::emulation::rsqrt14
#define _mm512_maskz_sqrt_pd freshet::emulation::sqrt
