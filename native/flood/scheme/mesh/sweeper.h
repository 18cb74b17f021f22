#pragma once

// The hot loops of a flood on a mesh, as the rest sees them. They are in tile_sweeper.h, and are compiled
// once per instruction set; this header includes all that they need from elsewhere.

#include "flood/cells/mesh/cycle.h"
#include "flood/cells/mesh/relief.h"
#include "flood/cells/mesh/stencil.h"
#include "flood/scheme/raster/sweeper.h"

namespace freshet::flood {

struct TileContext {
  Block& cells;
  const Tiles& tiles;
  const Cycle& cycle;
  // One or the other.
  const Relief* relief = nullptr;
  const SubgridContext* subgrid = nullptr;
};

// Steps tiles in place. Threads may take different tiles at once, but of those that start or end a step
// together all must be predicted before any is updated. A `Step` has the tile's own length and end, but the
// model's gain.
class TileSweeper {
 public:
  virtual ~TileSweeper() = default;

  // Takes up a state that did not come from `update`, to the same bits.
  virtual TileReport survey(size_t tile, double time) = 0;
  // The same after a change that `update` is yet to follow, so the maps do not see it.
  virtual TileReport restage(size_t tile) = 0;
  virtual void predict(size_t tile, const Step& step) = 0;
  virtual TileReport update(size_t tile, const Step& step) = 0;
};

template <Simd kSimd>
std::unique_ptr<TileSweeper> makeTileSweeperFor(const TileContext& context);
template <>
std::unique_ptr<TileSweeper> makeTileSweeperFor<Simd::Avx512>(const TileContext& context);
template <>
std::unique_ptr<TileSweeper> makeTileSweeperFor<Simd::Avx2>(const TileContext& context);
template <>
std::unique_ptr<TileSweeper> makeTileSweeperFor<Simd::Baseline>(const TileContext& context);
template <>
std::unique_ptr<TileSweeper> makeTileSweeperFor<Simd::Scalar>(const TileContext& context);

inline std::unique_ptr<TileSweeper> makeTileSweeper(Simd simd, const TileContext& context) {
  return forInstructionSet(simd, [&](auto set) { return makeTileSweeperFor<set>(context); });
}

}  // namespace freshet::flood
