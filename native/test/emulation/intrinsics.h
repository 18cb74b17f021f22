#pragma once

// The AVX-512 instructions that core/simd/avx512.h uses, in plain C++, as Intel's Software Developer's Manual
// describes them. Arguments come in the order of the intrinsics'.

#include <immintrin.h>

namespace freshet::emulation {

using Singles = float __attribute__((vector_size(64)));
using Doubles = double __attribute__((vector_size(64)));

Singles min(__mmask16 keep, Singles a, Singles b);
Doubles min(__mmask8 keep, Doubles a, Doubles b);
Singles max(__mmask16 keep, Singles a, Singles b);
Doubles max(__mmask8 keep, Doubles a, Doubles b);
Singles fmadd(Singles a, Singles b, Singles c);
Doubles fmadd(Doubles a, Doubles b, Doubles c);
__mmask16 compare(Singles a, Singles b, int predicate);
__mmask8 compare(Doubles a, Doubles b, int predicate);
Singles blend(__mmask16 takeSecond, Singles a, Singles b);
Doubles blend(__mmask8 takeSecond, Doubles a, Doubles b);
Singles load(Singles others, __mmask16 lanes, const float* source);
Doubles load(Doubles others, __mmask8 lanes, const double* source);
void store(float* target, __mmask16 lanes, Singles a);
void store(double* target, __mmask8 lanes, Doubles a);
Doubles sqrt(__mmask8 keep, Doubles a);
Singles rcp14(__mmask16 keep, Singles a);
Singles rsqrt14(__mmask16 keep, Singles a);

}  // namespace freshet::emulation
