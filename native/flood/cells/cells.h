#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "core/stepping.h"
#include "flood/cells/crew.h"
#include "flood/cells/face.h"
#include "flood/cells/split.h"
#include "hydraulics/constants.h"

namespace freshet::flood {

class Block;
namespace subgrid {
class Terrain;
}

// Of the sum of the Courant numbers along x and y. Every limit on the step is worked out for this one.
constexpr double kCourant = 0.9;

// The cells of a flood as its features and its loop see them, whatever their kind. A raster and a mesh are
// one block each. A nest has several, whose cells follow each other in its fields.
class Cells : public Fields {
 public:
  Cells(const Fields& fields, const Split& own, Crew& threads) : Fields(fields), split(own), crew(threads) {}
  Cells(const Cells&) = delete;
  Cells& operator=(const Cells&) = delete;
  virtual ~Cells() = default;

  const Split split;
  Crew& crew;
  subgrid::Terrain* terrain = nullptr;  // if they know the ground of many pixels each

  // Their shapes.

  virtual double areaOf(size_t cell) const = 0;
  // Twice the area over the perimeter: how far a wave may go in a step.
  virtual double reachOf(size_t cell) const = 0;
  // The width of the narrowest.
  virtual double narrowest() const = 0;
  // Appends the faces of a cell that is no square of a lattice among its like. For one that is, it adds none.
  virtual void listFaces(size_t /*cell*/, std::vector<Face>& /*faces*/) const {}

  // Their water. A feature asks for a level, and never takes it to be the bed plus the depth.

  bool isWet(size_t cell) const { return depth[cell] > kDryDepth; }
  virtual double level(size_t cell) const { return bed[cell] + depth[cell]; }
  // Over the lowest ground.
  virtual double greatestDepth(size_t cell) const { return depth[cell]; }
  // The share of the cell's area over which its level rises.
  virtual double wetShare(size_t /*cell*/) const { return 1; }
  double volumeOf(size_t cell) const { return depth[cell] * areaOf(cell); }
  // Depth, qx, qy and ground for a gauge. Subgrid terrain has them for each pixel.
  virtual std::array<double, 4> readingAt(size_t cell, size_t /*pixel*/) const {
    return {depth[cell], qx[cell], qy[cell], bed[cell]};
  }
  // The depth of water that a cell shares with the one beyond a face, over the length of that.
  double depthThrough(size_t cell, const Face& face) const {
    return terrain == nullptr ? depth[face.beyond] : sharedOnSubgrid(cell, face);
  }
  // The bed's shear over density × speed².
  virtual double frictionAt(size_t cell) const = 0;

  // Adds or takes a volume per area, without loss. What is taken takes its momentum along.
  void addWater(size_t cell, double change) const;
  // The next sweep must not skip it.
  virtual void wake(size_t cell) = 0;
  // The longest step in which water that rises from `start` at `speed` sends no wave further than a cell.
  double stepWhileRising(size_t cell, double start, double speed) const;
  // After any of the bed has been written directly.
  virtual void takeUpGround() = 0;

  // A feature's fields.

  // Brings the copies of other ranks' cells up to date.
  virtual void exchange(std::initializer_list<RealArray> /*fields*/) {}
  // One of the caller's arrays, for these cells: to be read, or to be stepped and given back.
  virtual RealArray borrow(const RealArray& given) { return given; }
  virtual RealArray mirror(const RealArray& given) { return given; }
  Parameter borrowParameter(const Parameter& given) { return {borrow(given.values), given.uniform}; }
  // From one of these cells to the caller's number for it, and back.
  virtual size_t givenCell(size_t cell) const { return cell; }
  virtual size_t ownCell(size_t given) const { return given; }

  // For the loop.

  // From the finest to the coarsest.
  virtual std::span<Block* const> blocks() = 0;
  // The caller's arrays, and from those to the ones that are stepped, and back.
  virtual const Fields& givenFields() const { return *this; }
  virtual void takeUp() {}
  virtual void giveBack() {}
  // m³, or NaN if a cell is unsound.
  virtual double storedVolume() = 0;
  // For a step of one of the blocks, in this order: the finer ones take theirs after the first call, and the
  // block itself before the last.
  virtual void holdSeams(size_t /*block*/) {}
  virtual void offerSeams(size_t /*block*/, double /*dt*/) {}
  virtual void collectSeams(size_t /*block*/, double /*dt*/) {}
  // By the waves that coarser blocks may send into one.
  virtual StepLimit limitAtSeams(size_t /*block*/) const { return {}; }

  // To blame for a failure, by the caller's numbers: the first that is unsound, or that of the fastest waves.
  size_t firstUnsoundCell() const;
  size_t fastestCell() const;

 private:
  double sharedOnSubgrid(size_t cell, const Face& face) const;
};

}  // namespace freshet::flood
