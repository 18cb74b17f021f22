#include <algorithm>
#include <bit>
#include <cmath>

#include "binding/flood/model.h"
#include "binding/flood/subgrid.h"
#include "binding/flood/topology.h"
#include "flood/cells/mesh/mesh.h"
#include "flood/cells/nest/nest.h"
#include "flood/cells/subgrid/subgrid_mesh.h"

namespace freshet::binding {
namespace {

constexpr int64_t kLongestSide = 1 << 28;
constexpr int64_t kMostThreads = 1024;
constexpr int64_t kMostRanks = 1 << 20;
constexpr int64_t kCoarsest = 1024;

flood::Numerics readNumerics(const Argument& setup) {
  return {simdNamed(setup["simd"].text()),
          static_cast<int>(setup["order"].integer(1, 2)),
          setup["limiter"].positive(),
          {.law = choiceOf(setup["friction"], FrictionLaw::BathurstColebrook),
           .slopeCorrection = setup["slopeCorrection"].given() && setup["slopeCorrection"].boolean(),
           .froudeCap = numberOr(setup["froudeCap"], INFINITY)}};
}

flood::Nesting readNesting(const Argument& given, size_t cells) {
  flood::Nesting nesting;
  for (const Argument& plan : given["plans"].items()) {
    const int least = nesting.plans.empty() ? 1 : nesting.plans.back().factor;
    const auto factor =
        static_cast<int>(plan["factor"].integer(least, nesting.plans.empty() ? 1 : kCoarsest));
    if (!std::has_single_bit(static_cast<unsigned>(factor))) throw plan["factor"].invalid("a power of two");
    nesting.plans.push_back({factor, static_cast<int>(plan["order"].integer(1, 2)),
                             choiceOf(plan["friction"], FrictionLaw::BathurstColebrook),
                             numberOr(plan["froudeCap"], INFINITY)});
  }
  nesting.owners = given["owners"].copy<uint8_t>(cells);
  if (nesting.plans.size() > UINT8_MAX || std::ranges::max(nesting.owners) >= nesting.plans.size())
    throw given["owners"].invalid("numbers of at most 255 plans");
  nesting.column = static_cast<int>(given["column"].integer(-kCoarsest, 0));
  nesting.row = static_cast<int>(given["row"].integer(-kCoarsest, 0));
  return nesting;
}

std::unique_ptr<flood::subgrid::Terrain> readTerrain(const Argument& setup, const flood::Fields& fields,
                                                     FrictionLaw law) {
  const Argument subgrid = setup["subgrid"], byDepth = setup["roughnessByDepth"];
  flood::subgrid::Ground ground = readSubgrid(subgrid);
  if (ground.bed.isFloat64() != fields.bed.isFloat64() || ground.bed.size() != fields.count() ||
      bool{ground.polygons} != setup["mesh"].given() ||
      (!ground.polygons && ground.cells.nx != readLattice(setup["lattice"]).nx))
    throw subgrid.invalid("the ground of these cells");
  requireHeights(ground);
  ground.bed = fields.bed;
  const size_t pixels = ground.pixelBed.size();
  flood::subgrid::Roughness roughness{law, setup["roughness"].parameter(pixels)};
  if (byDepth.given())
    roughness.byDepth = readDepthRoughness(byDepth, [&](const Argument& one) { return one.reals(pixels); });
  return std::make_unique<flood::subgrid::Terrain>(
      ground, roughness, subgrid["mayHaveMoved"].boolean(),
      static_cast<int>(setup["threads"].integer(1, kMostThreads)));
}

}  // namespace

void FloodModel::readFields(const Argument& setup, size_t cells) {
  fields_.bed = setup["bed"].reals(cells);
  if (!setup["subgrid"].given()) fields_.roughness = parameter(setup["roughness"]);
  fields_.depth = field(setup["depth"]);
  fields_.remainder = field(setup["remainder"]);
  fields_.qx = field(setup["qx"]);
  fields_.qy = field(setup["qy"]);
  fields_.maxDepth = field(setup["maxDepth"]);
}

flood::Split FloodModel::readSplit(const Argument& split) {
  if (!split.given()) return {};
  const auto [nx, ny, dx, dy] = lattice_.value_or(flood::Lattice{});
  const int64_t from = split["from"].integer(0, ny - flood::kHaloRows);
  const int64_t to = split["to"].integer(from + flood::kHaloRows, ny);
  const auto isHalo = [](int64_t rows) { return rows == 0 || rows >= flood::kHaloRows; };
  if (!isHalo(from) || !isHalo(ny - to)) throw split.invalid("rows with a whole halo, or none");
  const int64_t size = split["size"].integer(1, kMostRanks);
  firstHeld_ = static_cast<size_t>(split["firstRow"].integer(0, kLongestSide) * nx);
  firstKnown_ = firstHeld_ + static_cast<size_t>(std::max<int64_t>(from - flood::kHaloRows, 0) * nx);
  endKnown_ = firstHeld_ + static_cast<size_t>((to + flood::kHaloRows) * nx);
  return {static_cast<const Ranks*>(split["table"].external({Ranks::kTag[0], Ranks::kTag[1]})),
          static_cast<size_t>(from * nx),
          static_cast<size_t>(to * nx),
          static_cast<size_t>(nx),
          static_cast<size_t>(split["rank"].integer(0, size - 1)),
          static_cast<size_t>(size)};
}

std::unique_ptr<flood::Cells> FloodModel::readCells(const Argument& setup, flood::Crew& crew) {
  flood::Numerics numerics = readNumerics(setup);
  const Argument lattice = setup["lattice"], mesh = setup["mesh"], nesting = setup["nesting"],
                 split = setup["split"], subgrid = setup["subgrid"];
  if (int{mesh.given()} + int{nesting.given()} + int{split.given()} > 1 ||
      (subgrid.given() && (nesting.given() || split.given())))
    throw setup.invalid(
        "at most one of a mesh, blocks and ranks, and subgrid terrain with neither of the last");
  if (mesh.given()) {
    readFields(setup, Argument::kAnyLength);
    const Argument localSteps = setup["localSteps"];
    if (localSteps.given() && localSteps.boolean()) numerics.localCourant = setup["courant"].positive();
    auto terrain = subgrid.given() ? readTerrain(setup, fields_, numerics.resistance.law) : nullptr;
    flood::Topology topology =
        terrain ? terrain->ground.polygons->topology : readTopology(mesh, fields_.count());
    for (size_t cell = 0; cell < fields_.count(); cell++) {
      if (fields_.isWall(cell) != (topology.sidesOf(cell) == 0))
        throw mesh["firstSides"].invalid("from 3 to 16 sides for a cell of the model, and none for a wall");
    }
    if (terrain)
      return std::make_unique<flood::SubgridMesh>(std::move(terrain), fields_, topology, crew, numerics);
    return std::make_unique<flood::Mesh>(fields_, std::move(topology), crew, numerics);
  }
  const flood::Lattice squares = readLattice(lattice);
  lattice_ = squares;
  readFields(setup, static_cast<size_t>(squares.nx) * static_cast<size_t>(squares.ny));
  const flood::Patch patch{squares, fields_, readSplit(split)};
  if (subgrid.given())
    return std::make_unique<flood::SubgridRaster>(readTerrain(setup, fields_, numerics.resistance.law), patch,
                                                  crew, numerics);
  if (!nesting.given()) return std::make_unique<flood::Raster>(patch, crew, numerics);
  return std::make_unique<flood::Nest>(patch, readNesting(nesting, fields_.count()), crew, numerics);
}

FloodModel::FloodModel(const Argument& setup) {
  const flood::Pacing pacing{
      setup["clock"].record<Clock>(), static_cast<int>(setup["threads"].integer(1, kMostThreads)),
      setup["courant"].positive(), setup["fixedStep"].given() ? setup["fixedStep"].positive() : 0};
  solver_ =
      std::make_unique<flood::Solver>(pacing, [&](flood::Crew& crew) { return readCells(setup, crew); });
}

}  // namespace freshet::binding
