#include "binding/flood/subgrid.h"

#include "binding/errors.h"
#include "binding/exports.h"
#include "core/error.h"
#include "flood/cells/subgrid/gathering.h"
#include "flood/cells/subgrid/tables.h"

namespace freshet::binding {

using flood::subgrid::Ground;

flood::Lattice readLattice(const Argument& given) {
  constexpr int64_t kLongest = 1 << 28;
  return {static_cast<int>(given["nx"].integer(1, kLongest)),
          static_cast<int>(given["ny"].integer(1, kLongest)), given["dx"].positive(), given["dy"].positive()};
}

Ground readSubgrid(const Argument& given) {
  constexpr int64_t kMostPixelsToASide = 256;
  Ground ground;
  ground.pixels = readLattice(given["pixels"]);
  ground.factor = static_cast<int>(given["factor"].integer(2, kMostPixelsToASide));
  ground.cells = Ground::cellsOver(ground.pixels, ground.factor);
  ground.pixelBed = given["pixelBed"].reals(static_cast<size_t>(ground.pixels.nx) * ground.pixels.ny);
  ground.owners = given["owners"].view<uint8_t>(ground.pixelBed.size());
  ground.bed = given["bed"].reals(static_cast<size_t>(ground.cells.nx) * ground.cells.ny);
  ground.tables = given["tables"].reals(Ground::tableSize(ground.cells));
  if (ground.tables.isFloat64() != ground.bed.isFloat64())
    throw given["tables"].invalid("the bed's precision");
  return ground;
}

void exportSubgrid(Napi::Object exports) {
  namespace subgrid = flood::subgrid;
  exports["subgridTableSize"] = Napi::Function::New(exports.Env(), [](const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      return Napi::Number::New(
          info.Env(), static_cast<double>(Ground::tableSize(readLattice(Argument(info[0], "cells")))));
    });
  });
  exportSubgridCall(exports, "tabulateGround", [](const SubgridCall& call) {
    subgrid::tabulateGround(call.soundGround(), call.byCell("hidden"), call.threads);
  });
  exportSubgridCall(exports, "tabulateRoughness", [](const SubgridCall& call) {
    subgrid::tabulateRoughness(call.soundGround(), call.parameter("roughness"), call.threads);
  });
  exportSubgridCall(exports, "gatherValues", [](const SubgridCall& call) {
    subgrid::gatherValues(call.ground, call.parameter("values"), call.byCell("sums"), call.threads);
  });
  exportSubgridCall(exports, "gatherWater", [](const SubgridCall& call) {
    subgrid::gatherWater(call.ground, call.byPixel("onPixels"), call.byCell("means"), call.byCell("greatest"),
                         call.threads);
  });
}

}  // namespace freshet::binding
