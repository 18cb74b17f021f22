#pragma once

#include <type_traits>

#include "core/simd/target.h"

namespace freshet::flood {

// Calls make(set) with an instruction set as a constant, so that it can pick that copy of a sweep.
template <class Make>
auto forInstructionSet([[maybe_unused]] Simd simd, const Make& make) {
#ifdef FRESHET_HAS_AVX
#ifndef FRESHET_WITHOUT_AVX512
  if (simd == Simd::Avx512) return make(std::integral_constant<Simd, Simd::Avx512>{});
#endif
  if (simd == Simd::Avx2) return make(std::integral_constant<Simd, Simd::Avx2>{});
#endif
#ifdef FRESHET_HAS_BASELINE
  if (simd == Simd::Baseline) return make(std::integral_constant<Simd, Simd::Baseline>{});
#endif
  return make(std::integral_constant<Simd, Simd::Scalar>{});
}

}  // namespace freshet::flood
