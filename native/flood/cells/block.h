#pragma once

#include <optional>

#include "core/simd/target.h"
#include "flood/cells/cells.h"
#include "flood/cells/marks.h"
#include "flood/scheme/hazards.h"
#include "flood/scheme/step.h"

namespace freshet::flood {

// How one block is stepped.
struct Numerics {
  Simd simd = Simd::Scalar;
  int order = 2;
  double limiter = 1.5;
  Resistance resistance;
  // Of the steps that parts of a mesh take within the model's. With zero, all take that one.
  double localCourant = 0;
};

// The rows and columns of cells that lie in a rectangle. Cell (i, j) is number i + j × nx.
struct Lattice {
  int nx = 0;
  int ny = 0;
  double dx = 1;
  double dy = 1;
};

// A share of the flux through a face of the caller's cells.
struct FaceShare {
  uint32_t cell = 0;
  uint32_t side = 0;
  double share = 1;
};

// Of a block whose cells each cover several of the caller's.
struct Coarsening {
  int factor = 1;
  Range columns, rows;  // of the caller's; none if it has the very same cells
};

// Cells that one sweep steps together.
class Block : public Cells {
 public:
  Numerics numerics;
  Marks marks;   // open faces, seams and barriers
  Marks probes;  // faces whose flux is only read
  Hazards hazards;

  double areaOf(size_t cell) const final { return areas_.empty() ? area_ : areas_[cell]; }
  double frictionAt(size_t cell) const override {
    return frictionCoefficient(numerics.resistance.law, roughness[cell], depth[cell], discharge(cell));
  }
  std::span<Block* const> blocks() final { return {&self_, 1}; }

  virtual std::optional<Lattice> lattice() const { return std::nullopt; }
  virtual Coarsening coarsening() const { return {}; }
  // Where its cells start among those of the flood.
  virtual size_t offset() const { return 0; }
  // The number of rows that `GainFiller` may meet.
  virtual size_t rows() const = 0;
  virtual uint32_t sidesOf(size_t cell) const = 0;
  // Joined or a wall, as marks are not looked at.
  virtual Face faceOf(size_t cell, uint32_t side) const = 0;
  // Appends its own faces that stand for one of the caller's.
  virtual void findFaces(const FaceShare& given, std::vector<FaceShare>& own) const {
    if (split.owns(given.cell)) own.push_back(given);
  }
  // Per second, the share of a cell that a velocity crosses, and that a wave of 1 m/s does.
  virtual double crossingRate(size_t cell, double u, double v) const = 0;
  virtual double waveRate(size_t cell) const { return 1 / reachOf(cell); }

  // A place is a cell or, on subgrid terrain, a pixel.
  virtual size_t cellOf(size_t place) const { return place; }
  virtual double groundAt(size_t place) const { return bed[place]; }
  // The water on it rides up or down, and keeps its volume.
  virtual void moveGround(size_t place, double ground) {
    const double before = bed[place];
    bed.set(place, ground);
    if (bed[place] != before) wake(place);
  }
  // For a feature that reads the water after another has moved the ground.
  virtual void settleGround() {}

  // Once all marks have been added.
  virtual void start() {
    marks.arrange();
    probes.arrange();
  }
  // The time in which water at rest slides half a cell, on the steepest ground and under a further push.
  virtual double slidingTime(double push) = 0;
  // Takes up a state that did not come from its own last sweep, to the same bits.
  virtual SweepReport survey(double time) = 0;
  virtual SweepReport sweep(const Step& step) = 0;

 protected:
  Block(const Fields& fields, const Split& own, Crew& threads, const Numerics& settings, size_t rowCells)
      : Cells(fields, own, threads), numerics(settings), marks(rowCells), probes(rowCells) {}

  double area_ = 0;
  std::span<const double> areas_;  // if they differ

 private:
  Block* self_ = this;
};

}  // namespace freshet::flood
