#pragma once

#include <vector>

#include "flood/features/moving/path.h"
#include "flood/loop/feature.h"

namespace freshet::flood {

// A raster in a patch's own frame, with no pixels if the patch lacks it. It is zero beyond its edge.
struct PatchRaster {
  Lattice lattice;
  Vector corner{};
  std::vector<double> values;

  // Bilinear.
  double at(Vector own) const;
};

// All over the water's density.
struct MovingPatch {
  Path path;
  Series strength;
  PatchRaster pressure, stressX, stressY;
};

// Pressure and stress on the surface, which travel over a raster.
class MovingPatches final : public Feature {
 public:
  MovingPatches(Block& cells, const Lattice& lattice, std::vector<MovingPatch> patches);

  Traits traits() const override { return {.hardestPush = hardestPush_}; }
  StepLimit limit(double from, double to) override;
  void beforeSweep(double from, double to) override;
  void shape(Step& step) override { step.forces.add({{pushX_.view()}, {pushY_.view()}}); }

 private:
  CellBox boxOf(const PatchRaster& raster, const Pose& pose);
  // Calls visit(column, row) on all threads.
  template <class Visit>
  void forEachIn(const CellBox& box, const Visit& visit) const;
  void push(int column, int row, Vector acceleration) const;
  void addPressure(const PatchRaster& pressure, const Pose& pose, double strength);
  void addStress(const PatchRaster& stress, const Pose& pose, Vector direction);

  Block& cells_;
  Lattice lattice_;
  std::vector<MovingPatch> patches_;
  OwnReals pushX_, pushY_;
  std::vector<CellBox> pushed_;  // outside these there is no push
  std::vector<double> corners_;  // the pressure at those of the cells in hand
  double hardestPush_ = 0;
};

}  // namespace freshet::flood
