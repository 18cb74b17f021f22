#pragma once

// Packs as GCC and Clang vector types of FRESHET_PACK_BYTES bytes.

namespace freshet::FRESHET_TARGET {

using Floats = float __attribute__((vector_size(FRESHET_PACK_BYTES)));
using Doubles = double __attribute__((vector_size(FRESHET_PACK_BYTES)));
// Whether their lanes are called int, long or long long depends on the compiler and the system.
using FloatBits = decltype(Floats{} > Floats{});
using DoubleBits = decltype(Doubles{} > Doubles{});
using UnsignedDoubleBits = uint64_t __attribute__((vector_size(FRESHET_PACK_BYTES)));

FRESHET_INLINE Floats abs(Floats a) { return (Floats)((FloatBits)a & INT32_MAX); }
FRESHET_INLINE Doubles abs(Doubles a) { return (Doubles)((DoubleBits)a & INT64_MAX); }
FRESHET_INLINE Floats toFloats(FloatBits a) { return __builtin_convertvector(a, Floats); }
FRESHET_INLINE FloatBits toIntegers(Floats a) { return __builtin_convertvector(a, FloatBits); }

}  // namespace freshet::FRESHET_TARGET
