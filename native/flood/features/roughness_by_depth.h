#pragma once

#include "flood/loop/feature.h"
#include "hydraulics/depth_roughness.h"

namespace freshet::flood {

// Each step has the roughness of the depth that the last one left, so a restart finds the same.
class RoughnessByDepth final : public Feature {
 public:
  RoughnessByDepth(Block& cells, const DepthRoughness& setup) : cells_(cells), setup_(setup) {}

  void survey(double /*time*/) override { renew(0, cells_.count()); }
  void afterSweep(double /*dt*/) override {
    cells_.crew.share(cells_.count(), kLeastShare, [&](int, size_t from, size_t to) { renew(from, to); });
  }

 private:
  static constexpr size_t kLeastShare = 1 << 15;

  void renew(size_t from, size_t to) const {
    cells_.depth.isFloat64() ? renewAs<double>(from, to) : renewAs<float>(from, to);
  }

  template <class Real>
  void renewAs(size_t from, size_t to) const {
    const Real *depth = cells_.depth.as<Real>(), *upTo = setup_.shallowUpTo.as<Real>(),
               *perMetre = setup_.perMetre.as<Real>();
    const Real *shallow = setup_.shallow.as<Real>(), *deep = setup_.deep.as<Real>();
    Real* roughness = cells_.roughness.values.as<Real>();
    for (size_t cell = from; cell < to; cell++)
      roughness[cell] =
          DepthRoughness::between(shallow[cell], deep[cell], (depth[cell] - upTo[cell]) * perMetre[cell]);
  }

  Block& cells_;
  DepthRoughness setup_;
};

}  // namespace freshet::flood
