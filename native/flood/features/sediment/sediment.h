#pragma once

#include <optional>
#include <vector>

#include "core/series.h"
#include "flood/cells/faces.h"
#include "flood/features/boundaries/boundary.h"
#include "flood/features/sediment/bed_load.h"

namespace freshet::flood {

// An open boundary, as the sediment sees it.
struct SedimentBoundary {
  std::vector<BoundaryFace> faces;  // measured
  std::optional<Series> supply;     // m³/s of solids; without one, water enters with all that it can carry
  std::optional<Series> rise;       // of the bed along it, whatever load that takes
};

struct SedimentSetup {
  BedLoad load;
  double friction = 0;  // on the grains, over density × speed²; zero leaves it to the bed's law
  double porosity = 0;
  // The steepest slopes that stand, where one of two cells is wet and where neither is.
  double wetSlope = INFINITY;
  double drySlope = INFINITY;
  RealArray floor;                   // levels that do not erode, if there are any
  RealArray remainder;               // what rounding has dropped from the bed so far
  std::array<RealArray, 2> profile;  // of a secondary flow, if there is one: see SecondaryFlow
  std::vector<SedimentBoundary> boundaries;
  Account* account = nullptr;
};

// Exner's equation, (1 - porosity) ∂z/∂t + ∇·load = 0, by finite volumes. The water keeps its depth.
class Sediment final : public Feature {
 public:
  Sediment(Cells& cells, SedimentSetup setup);

  Traits traits() const override { return {.isRestless = true, .movesGround = true, .needsLockStep = true}; }
  void survey(double /*time*/) override { cells_.exchange({cells_.bed}); }
  void beforeSweep(double from, double to) override;

 private:
  // The bed from behind a face's cell to beyond the other: three rises, of which the middle one crosses the
  // face.
  struct Profile {
    double behind, across, ahead;
  };

  // The rise of the bed to the next cell, or zero if there is none.
  double riseOver(size_t cell, const Face& face) const;
  Profile profileAt(const Square& one, const Face& face) const;
  Profile profileAt(const Polygon& one, const Face& face) const;
  // Of the bed along a face.
  double slopeAlong(const Square& one, const Face& face) const;
  double slopeAlong(const Polygon& one, const Face& face) const;
  double exactBed(size_t cell) const { return cells_.bed[cell] + setup_.remainder[cell]; }
  double erodible(size_t cell) const;
  void raise(size_t cell, double height) const;

  void openBarriers();
  void findLoad(size_t cell) const;
  template <class Cell>
  void turnLoad(const Cell& one) const;
  // Heights of the cell's bed that leave it through a face.
  template <class Cell>
  double carried(const Cell& one, const Face& face, double dt) const;
  template <class Cell>
  double slumped(const Cell& one, const Face& face) const;
  double leaving(const Face& face) const;
  void findCrossings(double dt);
  void moveBed();

  double loadOutwards(const BoundaryFace& face) const;
  bool leavesFast(const BoundaryFace& face) const;
  // `before` has the bed of each face's cell at the start of the step.
  void crossBoundary(const SedimentBoundary& boundary, const double* before, double from, double to) const;

  Cells& cells_;
  Faces faces_;
  SedimentSetup setup_;
  OwnReals loadX_, loadY_;
  // Of bed waves, times 1 - porosity; later the share of its outflows that a cell can give.
  OwnReals celerity_;
  OwnReals slopeX_, slopeY_;  // of the bed, where some cells are polygons
  EdgeField crossings_;       // as heights of the first of each face's cells
  std::vector<double> bedAtBoundaries_;
};

}  // namespace freshet::flood
