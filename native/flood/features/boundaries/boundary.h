#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/series.h"
#include "flood/features/boundaries/conveyance.h"
#include "flood/features/boundaries/wave.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// A boundary that runs at an angle to the grid is a staircase of faces, each of which sees only a part of
// the flow across it.
struct BoundaryFace {
  uint32_t cell = 0;
  uint32_t side = 0;
  double cosine = 1;  // of the angle between the face's normal and the boundary's
  double skew = 0;    // as in BoundaryCondition
  double length = 0;  // this and its normal are set by `measure`
  double outX = 0, outY = 0;
  std::optional<Strip> strip{};

  void measure(const Block& cells) {
    // Faces of other ranks are those of any square.
    const Face face = cells.faceOf(cell == kElsewhere ? 0 : cell, side);
    length = face.length, outX = face.outX, outY = face.outY;
  }
  double bed(const Cells& cells) const { return strip ? *strip->bed : cells.bed[cell]; }
  double depth(const Cells& cells) const {
    if (!strip) return cells.depth[cell];
    return cells.isWet(cell) ? std::max(cells.level(cell) - *strip->bed, 0.0) : 0;
  }
  double outwards(const Cells& cells) const {
    const double ofCell = cells.qx[cell] * outX + cells.qy[cell] * outY;
    return strip && ofCell != 0 ? ofCell * depth(cells) / cells.depth[cell] : ofCell;
  }
};

struct BoundarySetup {
  BoundaryLaw law = BoundaryLaw::Free;
  std::vector<BoundaryFace> faces;  // measured
  Series value;  // as in BoundaryCondition, but the total for a discharge and the slope for normal depth
  Series depth;  // of a supercritical inflow, or zero
  Account* account = nullptr;
  IncomingWave wave{};
  bool isNonHydrostatic = false;
};

// Through some faces, in one direction: m³/s, and that times the energy of a unit mass.
struct EnergyFlow {
  double discharge = 0, kinetic = 0, potential = 0;
  double ofMeanCurrent = 0;  // kinetic, had each boundary's net flow been spread evenly over it
};

// An open boundary: tells each of its faces what to impose, and counts the water that crosses them.
class Boundary final : public Feature {
 public:
  Boundary(Block& cells, BoundarySetup setup);

  StepLimit limit(double from, double to) override;
  void beforeSweep(double from, double to) override;
  void afterSweep(double dt) override;

  void change(Series value) { setup_.value = std::move(value); }

  // Whether it lets water in by a level or a depth.
  bool holdsLevel() const { return setup_.law == BoundaryLaw::Level || setup_.law == BoundaryLaw::Depth; }
  // By the water in its cells, once it has set its faces for a step.
  void addEnergyFlows(EnergyFlow& in, EnergyFlow& out);
  void chargeVelocityHead(double share);

 private:
  template <class Read>
  void readAllFaces(const Read& read);
  double manning(const BoundaryFace& face) const;
  Mark& mark(size_t held) { return cells_.marks[firstMark_ + static_cast<uint32_t>(held)]; }
  void measureSlices();
  void impose(double value, double depth);
  void imposeWave(double time);

  Block& cells_;
  BoundarySetup setup_;
  uint32_t firstMark_;
  std::vector<BoundaryFace> faces_;  // those that this rank holds, each with a mark
  std::vector<size_t> places_;       // of those among all
  std::vector<Slice> slices_;        // of all
  std::vector<std::array<double, 3>> measured_;
  double demand_ = 0;  // m³/s that the step in hand should take out
};

}  // namespace freshet::flood
