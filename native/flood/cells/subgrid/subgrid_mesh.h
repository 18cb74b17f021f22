#pragma once

#include "flood/cells/mesh/tiled.h"
#include "flood/cells/subgrid/subgrid.h"

namespace freshet::flood {

// Polygons on subgrid terrain: the faces of a mesh, or squares of several sizes.
class SubgridMesh final : public OnSubgrid<Tiled> {
 public:
  SubgridMesh(std::unique_ptr<subgrid::Terrain> pixels, const Fields& fields, const Topology& topology,
              Crew& threads, const Numerics& settings)
      : OnSubgrid(std::move(pixels), fields, topology, threads, settings) {}

  void start() override {
    OnSubgrid::start();
    sweeper_ = makeTileSweeper(numerics.simd, {*this, tiles_, cycle_, nullptr, &context_});
  }

  double slidingTime(double push) override {
    return slidingTimeBy(push, [&](size_t cell, int side) {
      const size_t other = topology_.beyond(cell, side);
      return other == kNoCell ? 0 : bed[other] - bed[cell];
    });
  }
};

}  // namespace freshet::flood
