#pragma once

// What is the same for the packs of every target. min and max of a NaN differ between targets: keep NaN out.

namespace freshet::FRESHET_TARGET {

template <class Real>
using Pack = std::conditional_t<std::is_same_v<Real, float>, Floats, Doubles>;

template <class V>
using Lane = std::conditional_t<std::is_same_v<V, Floats>, float, double>;

template <class V>
constexpr int kLanes = sizeof(V) / sizeof(Lane<V>);  // NOLINT(bugprone-sizeof-expression)

template <class V>
FRESHET_INLINE V splat(double value) {
  return static_cast<Lane<V>>(value) - V{};
}

template <class Real>
FRESHET_INLINE Pack<Real> load(const Real* source) {
  Pack<Real> pack;
  std::memcpy(&pack, source, sizeof pack);
  return pack;
}

template <class Real>
FRESHET_INLINE void store(Real* target, Pack<Real> pack) {
  std::memcpy(target, &pack, sizeof pack);
}

template <class To, class From>
FRESHET_INLINE To sameBits(From from) {
  return __builtin_bit_cast(To, from);
}

template <class V>
FRESHET_INLINE Lane<V> laneOf(const V& pack, int lane) {
  Lane<V> value;
  std::memcpy(&value, reinterpret_cast<const char*>(&pack) + lane * sizeof value, sizeof value);
  return value;
}

template <class V>
FRESHET_INLINE void setLane(V& pack, int lane, Lane<V> value) {
  std::memcpy(reinterpret_cast<char*>(&pack) + lane * sizeof value, &value, sizeof value);
}

template <class Mask>
FRESHET_INLINE bool any(Mask mask) {
  return laneBits(mask) != 0;
}

template <class V>
FRESHET_INLINE bool allPositive(V a) {
  return laneBits(greater(a, V{})) == (1U << kLanes<V>)-1;
}

template <class V>
FRESHET_INLINE V clamp(V a, V low, V high) {
  return min(max(a, low), high);
}

// 1 / a, to rounding.
template <class V>
FRESHET_INLINE V reciprocal(V a) {
  return splat<V>(1) / a;
}

// The square root of a positive number, to rounding.
template <class V>
FRESHET_INLINE V root(V a) {
  return sqrt(a);
}

// The square root of a number that may be zero, to four digits at least: enough for wave speeds.
template <class V>
FRESHET_INLINE V roughRoot(V a) {
  return sqrt(a);
}

#ifdef FRESHET_PACK_ESTIMATES
FRESHET_INLINE Floats reciprocal(Floats a) {
  const Floats guess = estimateReciprocal(a);
  return mulAdd(guess, mulAdd(-a, guess, splat<Floats>(1)), guess);
}

FRESHET_INLINE Floats root(Floats a) {
  const Floats inverse = estimateInverseRoot(a);
  const Floats guess = a * inverse;
  return mulAdd(mulAdd(-guess, guess, a), 0.5F * inverse, guess);
}

FRESHET_INLINE Floats roughRoot(Floats a) { return a * estimateInverseRoot(max(a, splat<Floats>(1e-30))); }
#endif

// Loads and stores of a whole pack, and of its lanes from `from` up to `to`, behind one interface.
struct AllLanes {
  template <class Real>
  FRESHET_INLINE Pack<Real> read(const Real* source, Pack<Real> /*others*/) const {
    return load(source);
  }
  template <class Real>
  FRESHET_INLINE void write(Real* target, Pack<Real> pack) const {
    store(target, pack);
  }
};

struct SomeLanes {
  int from;
  int to;

  template <class Real>
  FRESHET_INLINE Pack<Real> read(const Real* source, Pack<Real> others) const {
    return loadLanes(source, from, to, others);
  }
  template <class Real>
  FRESHET_INLINE void write(Real* target, Pack<Real> pack) const {
    storeLanes(target, from, to, pack);
  }
};

}  // namespace freshet::FRESHET_TARGET
