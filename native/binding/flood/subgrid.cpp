#include "binding/flood/subgrid.h"

#include "binding/errors.h"
#include "binding/exports.h"
#include "binding/flood/topology.h"
#include "core/error.h"
#include "flood/cells/subgrid/basins.h"
#include "flood/cells/subgrid/gathering.h"
#include "flood/cells/subgrid/owners.h"
#include "flood/cells/subgrid/tables.h"

namespace freshet::binding {

using flood::subgrid::Ground;

flood::Lattice readLattice(const Argument& given) {
  constexpr int64_t kLongest = 1 << 28;
  return {static_cast<int>(given["nx"].integer(1, kLongest)),
          static_cast<int>(given["ny"].integer(1, kLongest)), given["dx"].positive(), given["dy"].positive()};
}

namespace {

// All that the size of its tables goes by.
Ground readShapes(const Argument& given) {
  constexpr int64_t kMostPixelsToASide = 256;
  Ground ground;
  ground.pixels = readLattice(given["pixels"]);
  const Argument polygons = given["polygons"];
  if (!polygons.given()) {
    ground.factor = static_cast<int>(given["factor"].integer(2, kMostPixelsToASide));
    ground.cells = Ground::cellsOver(ground.pixels, ground.factor);
    return ground;
  }
  const size_t cells = polygons["mesh"]["areas"].view<double>().size();
  auto read = std::make_shared<flood::subgrid::Polygons>(
      readTopology(polygons["mesh"], cells),
      flood::Vector{given["pixels"]["x0"].finite(), given["pixels"]["y0"].finite()},
      flood::Vector{ground.pixels.dx, ground.pixels.dy});
  read->holders =
      polygons["holders"].view<uint32_t>(static_cast<size_t>(ground.pixels.nx) * ground.pixels.ny);
  read->boxes = polygons["boxes"].view<int32_t>(4 * cells);
  ground.polygons = read;
  return ground;
}

}  // namespace

Ground readSubgrid(const Argument& given) {
  Ground ground = readShapes(given);
  ground.pixelBed = given["pixelBed"].reals(static_cast<size_t>(ground.pixels.nx) * ground.pixels.ny);
  ground.codes = given["codes"].view<uint8_t>(ground.pixelBed.size());
  ground.bed = given["bed"].reals(ground.polygons ? ground.polygons->topology.cells()
                                                  : static_cast<size_t>(ground.cells.nx) * ground.cells.ny);
  static_assert(sizeof(flood::subgrid::Divide) == 3 * sizeof(float));
  float* divides = given["divides"].view<float>(3 * ground.countDivides()).data();
  ground.divides = {reinterpret_cast<flood::subgrid::Divide*>(divides), ground.countDivides()};
  ground.tables = given["tables"].reals(ground.tableSize());
  if (ground.tables.isFloat64() != ground.bed.isFloat64())
    throw given["tables"].invalid("the bed's precision");
  return ground;
}

void requireHeights(const Ground& ground) {
  constexpr double kHighest = 1e9;
  for (size_t place = 0; place < ground.pixelBed.size(); place++) {
    if (std::abs(ground.pixelBed[place]) > kHighest)
      throw invalidArgument("subgrid.pixelBed", "heights or NaN");
  }
}

void exportSubgrid(Napi::Object exports) {
  namespace subgrid = flood::subgrid;
  exports["subgridTableSize"] = Napi::Function::New(exports.Env(), [](const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      return Napi::Number::New(info.Env(),
                               static_cast<double>(readShapes(Argument(info[0], "subgrid")).tableSize()));
    });
  });
  exports["findDivided"] = Napi::Function::New(exports.Env(), [](const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      const Argument given(info[0], "subgrid");
      Ground ground = readShapes(given);
      if (ground.polygons) throw given["polygons"].invalid("none");
      ground.pixelBed = given["pixelBed"].reals(static_cast<size_t>(ground.pixels.nx) * ground.pixels.ny);
      ground.codes = given["codes"].view<uint8_t>(ground.pixelBed.size());
      requireHeights(ground);
      subgrid::findDivided(
          ground, given["areDivided"].view<uint8_t>(static_cast<size_t>(ground.cells.nx) * ground.cells.ny),
          static_cast<int>(given["threads"].integer(1, 1024)));
    });
  });
  exportSubgridCall(exports, "tabulateGround", [](const SubgridCall& call) {
    requireHeights(call.ground);
    subgrid::tabulateGround(call.ground, call.byCell("hidden"), call.threads);
  });
  exportSubgridCall(exports, "findOwners", [](const SubgridCall& call) {
    const auto places = call.given["places"].indices(call.ground.pixelBed.size());
    const auto owners = call.given["owners"].view<uint32_t>(places.size());
    for (size_t k = 0; k < places.size(); k++)
      owners[k] = static_cast<uint32_t>(call.ground.ownerOf(call.ground.pixelAt(places[k])));
  });
  exportSubgridCall(exports, "findReaches", [](const SubgridCall& call) {
    const auto places = call.given["places"].indices(call.ground.pixelBed.size());
    const auto reaches = call.given["reaches"].view<double>(places.size());
    subgrid::KnownBasins basins(call.ground);
    for (size_t k = 0; k < places.size(); k++) {
      const subgrid::Pixel pixel = call.ground.pixelAt(places[k]);
      reaches[k] = call.ground.isGround(pixel) ? basins.reachOf(pixel) : NAN;
    }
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
