#pragma once

// Colebrook and White's law, for Darcy and Weisbach's f, a roughness height k and a hydraulic radius R:
//
//   1 / √f = -2 log(k / 14.84 R + 2.51 / (Re √f))
//
// Include <cmath>, and then a target from core/simd, first. lib/hydraulics/colebrook.ts has the law for what
// is tabulated.

#include "core/simd/logarithm.h"

namespace freshet::FRESHET_TARGET {

// 4 × 3.71. Nikuradse's 1 / √f = 1.74 + 2 log(r / k) gives 3.707, which many books round to 3.7.
constexpr double kRoughWall = 14.84;
constexpr double kSmoothWall = 2.51;

// Each of these gives 1 / √f. `relative` is k / R.

template <class V>
FRESHET_INLINE V byColebrook(V relative, V reynolds) {
  const V rough = relative * splat<V>(1 / kRoughWall);
  const V viscous = splat<V>(kSmoothWall) / reynolds;
  V x = splat<V>(6);
  for (int step = 0; step < 3; step++) x = max(-2.0F * commonLogarithm(rough + viscous * x), V{});
  return x;
}

// Barr (1981): Colebrook and White's law without the iteration.
template <class V>
FRESHET_INLINE V byBarr(V relative, V reynolds) {
  const V decades = commonLogarithm(reynolds);
  const V mixed = roughPowerOfTen(splat<V>(0.52) * decades +
                                  splat<V>(0.7) * commonLogarithm(max(0.25F * relative, splat<V>(1e-12))));
  const V viscous = splat<V>(4.518) * (decades - splat<V>(0.845098)) / (reynolds * (1.0F + mixed / 29.0F));
  return -2.0F * commonLogarithm(viscous + relative * splat<V>(1 / kRoughWall));
}

// With a true logarithm, as a search for steady flow needs a smooth law: an estimate, and one substitution.
inline double smoothColebrook(double height, double radius, double reynolds) {
  const double rough = height / (kRoughWall * radius);
  const auto law = [&](double viscous) { return std::fmax(-2 * std::log10(rough + viscous), 1.0); };
  return law(kSmoothWall * law(5.1286 / std::pow(reynolds, 0.89)) / reynolds);
}

}  // namespace freshet::FRESHET_TARGET
