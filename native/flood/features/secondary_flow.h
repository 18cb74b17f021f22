#pragma once

#include <array>

#include "flood/cells/faces.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

struct SecondaryFlowSetup {
  double viscosity = 0;  // vertical, in m²/s; zero leaves it to the bed's shear
  std::array<RealArray, 2> profile;
};

// A velocity that changes linearly over the depth, from u - s at the bed to u + s at the surface. Its first
// moment adds two equations to the three of shallow water (Ghamry and Steffler 2002):
//
//   ∂s/∂t + u·∇s + s·∇u = 3 τ / h - 12 ν s / h²        ∂q/∂t + ... + ∇·(h s s) / 3 = -τ
//
// The shear τ follows the velocity at the bed, scaled to what the bed's law gives in uniform flow.
class SecondaryFlow final : public Feature {
 public:
  SecondaryFlow(Cells& cells, const SecondaryFlowSetup& setup);

  // s, by the solver's own cells.
  const std::array<RealArray, 2>& profile() const { return profile_; }

  Traits traits() const override { return {.isRestless = true, .needsLockStep = true}; }
  void survey(double time) override;
  void shape(Step& step) override { step.forces.add({{push_[0].view()}, {push_[1].view()}}); }
  void afterSweep(double dt) override;

 private:
  // The rates are per second.
  struct Shear {
    double uniform = 0;  // s over u in uniform flow
    double plain = 0;    // τ / h over u, by the bed's law
    double atBed = 0;    // τ / h over u - s
    double mixing = 0;   // 12 ν / h²
  };

  bool hasProfile(size_t cell) const;
  Vector velocityIn(size_t cell) const { return {velocity_[0][cell], velocity_[1][cell]}; }
  Vector profileIn(size_t cell) const { return {profile_[0][cell], profile_[1][cell]}; }
  Shear shearIn(size_t cell) const;
  void findVelocities();
  template <class Cell>
  Vector carriedOn(const Cell& one, double dt) const;
  template <class Cell>
  Vector pushIn(const Cell& one) const;
  void findPushes();

  Cells& cells_;
  Faces faces_;
  double viscosity_;
  std::array<RealArray, 2> profile_;
  std::array<OwnReals, 2> velocity_;
  OwnReals isInside_;             // 1 in water with a profile that touches no wall, barrier or shore
  std::array<OwnReals, 2> push_;  // between a sweep and the next pushes, the new s
};

}  // namespace freshet::flood
