#pragma once

// A kernel is written once, on packs of numbers, and compiled once per instruction set: a source file
// includes one of avx512.h, avx2.h, baseline.h and scalar.h, then the kernel, then FRESHET_END_TARGET.
// Each copy lives in the namespace FRESHET_TARGET. Every other header must be included before the target's,
// or its inline functions would be compiled for instructions that the processor may lack.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

#if defined(__GNUC__) && defined(__x86_64__)
#define FRESHET_HAS_AVX 1
#endif
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__))
#define FRESHET_HAS_BASELINE 1
#endif

#if defined(__GNUC__)
#define FRESHET_INLINE inline __attribute__((always_inline))
#define FRESHET_NOINLINE __attribute__((noinline))
#define FRESHET_PREFETCH(address) __builtin_prefetch(address)
#else
#define FRESHET_INLINE __forceinline
#define FRESHET_NOINLINE __declspec(noinline)
#define FRESHET_PREFETCH(address) static_cast<void>(address)
#endif

namespace freshet {

enum class Simd : uint8_t { Avx512, Avx2, Baseline, Scalar };

// The instruction sets that this build and this processor both have, fastest first.
std::vector<Simd> availableSimd();

const char* simdName(Simd simd);

// Throws unless the name is that of an available instruction set.
Simd simdNamed(const std::string& name);

}  // namespace freshet
