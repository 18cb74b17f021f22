#pragma once

// Friction by other laws than Manning's, and of fluids that come to rest. Include hydraulics/resistance.h,
// and then a target from core/simd, first.

#include "hydraulics/colebrook.h"
#include "hydraulics/friction.h"

namespace freshet::FRESHET_TARGET {

constexpr double kWaterViscosity = 1e-6;  // m²/s

// The logarithmic laws give 1 / √f from the roughness height over the depth and the Reynolds number 4q / ν.

// Bathurst (1985), for stones nearly as high as the water is deep.
template <class V>
FRESHET_INLINE V byBathurst(V relative) {
  return splat<V>(-1.987) * commonLogarithm(max(relative, splat<V>(1e-12)) * splat<V>(1 / 5.15));
}

// Bed shear over density × speed².
template <class V>
FRESHET_INLINE V coefficientBy(FrictionLaw law, V roughness, V depth, V discharge) {
  if (law == FrictionLaw::Manning)
    return splat<V>(kGravity) * (roughness * roughness) * (powerMinusFourThirds(depth) * depth);
  if (law == FrictionLaw::Chezy) return splat<V>(kGravity) / max(roughness * roughness, splat<V>(1e-6));
  const V relative = min(roughness / depth, splat<V>(100));
  const V reynolds = max(discharge * splat<V>(4 / kWaterViscosity), splat<V>(2000));
  V x = law == FrictionLaw::Barr       ? byBarr(relative, reynolds)
        : law == FrictionLaw::Bathurst ? byBathurst(relative)
                                       : byColebrook(relative, reynolds);
  if (law == FrictionLaw::BathurstColebrook) {
    // Each within its range (Machiels et al. 2011), and a straight blend between the two.
    const V share = clamp(10.0F * relative - 0.5F, V{}, splat<V>(1));
    x += share * (byBathurst(relative) - x);
  }
  // The logarithms change sign in a film among the stones. This floor is where Bathurst's data end.
  x = max(x, splat<V>(0.35));
  return splat<V>(0.125) / (x * x);
}

// The share of its speed that a laminar film keeps: f = 96 / Re.
template <class V>
FRESHET_INLINE V keptByLaminarFilm(V depth, V dt) {
  return (depth * depth) / (depth * depth + splat<V>(3 * kWaterViscosity) * dt);
}

// The unit discharge that the bed takes from a sheet of Bingham fluid in a step, at most all of it. `yield`
// is what the yield stress alone would take. A sheet with bed stress τ carries τ h² / 3μ × (1 - ξ)² (1 + ξ /
// 2), where ξ is the yield stress over τ (Liu and Mei 1989). That is convex, so Newton's method descends on
// it.
template <class V>
FRESHET_INLINE V takenByBingham(V discharge, V depth, V yield, V viscosityTimesDt) {
  const V mobility = depth * depth / (3.0F * viscosityTimesDt);
  V taken = max(min(discharge, (discharge + 1.5F * mobility * yield) / (1.0F + mobility)), splat<V>(1e-30));
  for (int step = 0; step < 6; step++) {
    const V plug = min(yield / taken, splat<V>(1));
    const V sheared = 1.0F - plug;
    const V excess = taken - discharge + mobility * taken * (sheared * sheared) * (1.0F + 0.5F * plug);
    taken = max(taken - excess / (1.0F + mobility * (1.0F - plug * plug * plug)), splat<V>(1e-30));
  }
  return select(greater(discharge, yield), min(taken, discharge), discharge);
}

}  // namespace freshet::FRESHET_TARGET
