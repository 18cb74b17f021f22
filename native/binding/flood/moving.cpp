#include "binding/flood/features.h"
#include "flood/features/moving/outlines.h"
#include "flood/features/moving/patches.h"

namespace freshet::binding {
namespace {

flood::Path readPath(const Argument& path) {
  return {path["x"].series(), path["y"].series(), path["turn"].series(), path["fastest"].series()};
}

flood::Rings readRings(const Argument& list) {
  flood::Rings rings;
  for (const Argument& ring : list.items()) {
    const std::vector<double> x = ring["x"].copy<double>(), y = ring["y"].copy<double>(x.size());
    for (size_t k = 0; k < x.size(); k++) {
      if (!std::isfinite(x[k] + y[k])) throw ring.invalid("finite positions");
      rings.points.push_back({x[k], y[k]});
    }
    rings.ends.push_back(static_cast<uint32_t>(rings.points.size()));
  }
  return rings;
}

flood::PatchRaster readPatchRaster(const Argument& raster) {
  if (!raster.given()) return {};
  const auto count = [&](const char* key) { return static_cast<int>(raster[key].integer(1, INT32_MAX - 2)); };
  const flood::Lattice lattice{count("nx"), count("ny"), raster["dx"].positive(), raster["dy"].positive()};
  return {lattice,
          {raster["x0"].finite(), raster["y0"].finite()},
          raster["values"].copy<double>(static_cast<size_t>(lattice.nx) * lattice.ny)};
}

}  // namespace

void addMovingOutlines(const Argument& part, FloodModel& model) {
  flood::MovingOutlinesSetup setup{
      {}, model.field(part["ground"]), part["record"].record<flood::OutlineRecord>()};
  for (const Argument& one : part["outlines"].items()) {
    setup.outlines.push_back(
        {readPath(one["path"]), readRings(one["rings"]), one["draught"].finite(), one["top"].finite()});
  }
  model.stepper().finest().add<flood::MovingOutlines>(model.plainLattice(part), std::move(setup));
}

void addMovingPatches(const Argument& part, FloodModel& model) {
  std::vector<flood::MovingPatch> patches;
  for (const Argument& one : part.items()) {
    patches.push_back({readPath(one["path"]), one["strength"].series(), readPatchRaster(one["pressure"]),
                       readPatchRaster(one["stressX"]), readPatchRaster(one["stressY"])});
  }
  model.stepper().finest().add<flood::MovingPatches>(model.plainLattice(part), std::move(patches));
}

}  // namespace freshet::binding
