#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "flood/forcing.h"

namespace freshet::flood {

// What has crossed a section. It lives in the caller's memory, laid out as `Hydrographs` in lib/flood reads
// it.
struct Crossing {
  Sum volume;
  double discharge = 0;  // in the last step
  double peak = 0;       // the discharge furthest from zero
  double timeOfPeak = 0;
};

struct SectionFace {
  uint32_t cell = 0;
  Side side = Side::West;
  double sign = 1;  // of water that leaves the cell through it
};

struct SectionSetup {
  std::vector<SectionFace> faces;
  Crossing* crossing = nullptr;
};

// Sums the very fluxes that the sweep moves through a chain of faces.
class Section final : public Forcing {
 public:
  Section(const Patch& patch, Marks& probes, SectionSetup setup)
      : patch_(patch),
        probes_(probes),
        setup_(std::move(setup)),
        first_(static_cast<uint32_t>(probes.size())) {
    for (const SectionFace& face : setup_.faces) probes.add(patch, face.cell, face.side);
  }

  StepLimit limit(double /*from*/, double /*to*/) override { return {}; }
  void beforeSweep(double from, double to, Activity& /*activity*/) override { middle_ = 0.5 * (from + to); }

  void afterSweep(double dt) override {
    double discharge = 0;
    for (uint32_t k = 0; k < setup_.faces.size(); k++) {
      const SectionFace& face = setup_.faces[k];
      // A face that the next sweep skips has no flux.
      const double outflow = std::exchange(probes_[first_ + k].outflow, 0);
      discharge += face.sign * outflow * (facesEastOrWest(face.side) ? patch_.dy : patch_.dx);
    }
    Crossing& crossing = *setup_.crossing;
    crossing.volume.add(discharge * dt);
    crossing.discharge = discharge;
    if (std::abs(discharge) <= std::abs(crossing.peak)) return;
    crossing.peak = discharge;
    crossing.timeOfPeak = middle_;
  }

 private:
  const Patch& patch_;
  Marks& probes_;
  SectionSetup setup_;
  uint32_t first_;
  double middle_ = 0;
};

}  // namespace freshet::flood
