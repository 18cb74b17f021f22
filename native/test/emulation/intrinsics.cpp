#include "test/emulation/intrinsics.h"

#include <bit>
#include <cmath>
#include <cstdint>
#include <stdexcept>

namespace freshet::emulation {
namespace {

template <class V>
constexpr int kLanes = sizeof(V) / sizeof(V{}[0]);

bool has(unsigned mask, int lane) { return ((mask >> lane) & 1U) != 0; }

// Lanes that are masked off become zero, and are not evaluated.
template <class V, class Operation>
V perLane(unsigned keep, Operation operation) {
  V result{};
  for (int k = 0; k < kLanes<V>; k++) {
    if (has(keep, k)) result[k] = operation(k);
  }
  return result;
}

// With a NaN on either side, or two zeros, VMINPS and VMAXPS give their second operand.
template <class V>
V lesser(unsigned keep, V a, V b) {
  return perLane<V>(keep, [&](int k) { return a[k] < b[k] ? a[k] : b[k]; });
}

template <class V>
V larger(unsigned keep, V a, V b) {
  return perLane<V>(keep, [&](int k) { return a[k] > b[k] ? a[k] : b[k]; });
}

template <class V>
V fused(V a, V b, V c) {
  return perLane<V>(~0U, [&](int k) { return std::fma(a[k], b[k], c[k]); });
}

template <class V>
unsigned compared(V a, V b, int predicate) {
  if (predicate != _CMP_GT_OQ && predicate != _CMP_UNORD_Q) throw std::logic_error("predicate not emulated");
  unsigned mask = 0;
  for (int k = 0; k < kLanes<V>; k++) {
    if (predicate == _CMP_GT_OQ ? a[k] > b[k] : std::isunordered(a[k], b[k])) mask |= 1U << k;
  }
  return mask;
}

// `second` is a pack or a pointer. Memory behind a lane that is masked off is not touched.
template <class V, class Source>
V merged(unsigned takeSecond, V first, Source second) {
  return perLane<V>(~0U, [&](int k) { return has(takeSecond, k) ? second[k] : first[k]; });
}

template <class V, class Real>
void stored(Real* target, unsigned lanes, V a) {
  for (int k = 0; k < kLanes<V>; k++) {
    if (has(lanes, k)) target[k] = a[k];
  }
}

// All that is promised is a relative error below 2^-14, and an exact result where that is a power of two.
// This errs by nearly all of that, upwards or downwards as the argument's bits have it.
float estimate(double exact, float argument) {
  int exponent = 0;
  if (std::abs(std::frexp(exact, &exponent)) == 0.5) return static_cast<float>(exact);
  const double error = std::popcount(std::bit_cast<uint32_t>(argument)) % 2 == 0 ? 0.99 : -0.99;
  return static_cast<float>(exact * (1 + error * 0x1p-14));
}

}  // namespace

Singles min(__mmask16 keep, Singles a, Singles b) { return lesser(keep, a, b); }
Doubles min(__mmask8 keep, Doubles a, Doubles b) { return lesser(keep, a, b); }
Singles max(__mmask16 keep, Singles a, Singles b) { return larger(keep, a, b); }
Doubles max(__mmask8 keep, Doubles a, Doubles b) { return larger(keep, a, b); }
Singles fmadd(Singles a, Singles b, Singles c) { return fused(a, b, c); }
Doubles fmadd(Doubles a, Doubles b, Doubles c) { return fused(a, b, c); }
__mmask16 compare(Singles a, Singles b, int predicate) { return compared(a, b, predicate); }
__mmask8 compare(Doubles a, Doubles b, int predicate) { return compared(a, b, predicate); }
Singles blend(__mmask16 takeSecond, Singles a, Singles b) { return merged(takeSecond, a, b); }
Doubles blend(__mmask8 takeSecond, Doubles a, Doubles b) { return merged(takeSecond, a, b); }
Singles load(Singles others, __mmask16 lanes, const float* source) { return merged(lanes, others, source); }
Doubles load(Doubles others, __mmask8 lanes, const double* source) { return merged(lanes, others, source); }
void store(float* target, __mmask16 lanes, Singles a) { stored(target, lanes, a); }
void store(double* target, __mmask8 lanes, Doubles a) { stored(target, lanes, a); }

Doubles sqrt(__mmask8 keep, Doubles a) {
  return perLane<Doubles>(keep, [&](int k) { return std::sqrt(a[k]); });
}

Singles rcp14(__mmask16 keep, Singles a) {
  return perLane<Singles>(keep, [&](int k) { return estimate(1.0 / a[k], a[k]); });
}

Singles rsqrt14(__mmask16 keep, Singles a) {
  return perLane<Singles>(keep, [&](int k) { return estimate(1 / std::sqrt(double{a[k]}), a[k]); });
}

}  // namespace freshet::emulation
