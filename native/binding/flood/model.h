#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "binding/argument.h"
#include "flood/cells/subgrid/terrain.h"
#include "flood/loop/solver.h"

namespace freshet::binding {

// A flood's solver while its features are put on it, and after. It checks what they say of its cells.
class FloodModel {
 public:
  // Reads the cells and the numerics of a `FloodSetup` of lib/native.
  explicit FloodModel(const Argument& setup);

  flood::Solver& solver() const { return *solver_; }
  flood::Stepper& stepper() const { return solver_->stepper(); }
  const flood::Fields& fields() const { return fields_; }
  const std::optional<flood::Lattice>& lattice() const { return lattice_; }

  // Null without subgrid terrain.
  flood::subgrid::Terrain* terrain() const { return stepper().whole().cells.terrain; }

  // For what works on nothing but a plain raster, which is then the finest block.
  flood::Lattice plainLattice(const Argument& part) const;
  // The solver's own arrays of the secondary flow, once that has been added.
  std::array<RealArray, 2> profile;

  // One value per cell, of the same type as the bed.
  RealArray field(const Argument& values) const;
  RealArray optionalField(const Argument& values) const {
    return values.given() ? field(values) : RealArray();
  }
  // A number, or a field.
  Parameter parameter(const Argument& given) const;

  // The same by place, which is a cell or, on subgrid terrain, a pixel.
  RealArray groundField(const Argument& values) const;
  Parameter groundParameter(const Argument& given) const;

  // Cells of the whole flood, as this rank knows them.
  std::vector<uint32_t> valid(const Argument& list) const;
  // Places, which must all be in the finest block.
  std::vector<uint32_t> places(const Argument& list, size_t least = 1) const;
  uint32_t cellOf(uint32_t place) const {
    return terrain() != nullptr ? static_cast<uint32_t>(terrain()->cellOf(place)) : place;
  }
  // The cells of a list of places, in any block.
  std::vector<uint32_t> cellsUnder(const Argument& list) const;
  // The same in the finest block. Of subgrid cells, it leaves out those with under half as many as the most.
  std::vector<uint32_t> fine(const Argument& list, size_t least = 1) const;
  // For each of some cells one of its sides: by the compass on a raster, and by its number on a mesh.
  std::vector<uint32_t> sides(const Argument& list, const std::vector<uint32_t>& cells) const;

  // A feature can take up a change to its part of the set-up between two advances.
  using Change = std::function<void(const Argument& part, const FloodModel& model)>;
  void onChange(const char* key, Change change) { changes_.emplace_back(key, std::move(change)); }
  // Takes the parts that `setup` has, and the ground if its `bed` is there.
  void change(const Argument& setup) const;

  // As SolverClass calls them.
  Outcome advance(double until, double lastStep, const std::atomic<bool>& stop) const {
    return solver_->advance(until, lastStep, stop);
  }
  Outcome stepOnce(double dt) const { return solver_->stepOnce(dt); }
  double storedVolume() const { return solver_->storedVolume(); }
  void show() const { solver_->show(); }

 private:
  void readFields(const Argument& setup, size_t cells);
  flood::Split readSplit(const Argument& split);
  std::unique_ptr<flood::Cells> readCells(const Argument& setup, flood::Crew& crew);

  flood::Fields fields_;
  std::optional<flood::Lattice> lattice_;
  // Of a rank, by the whole flood's numbers: its first cell, and those that it keeps up to date.
  size_t firstHeld_ = 0, firstKnown_ = 0, endKnown_ = SIZE_MAX;
  std::unique_ptr<flood::Solver> solver_;
  std::vector<std::pair<const char*, Change>> changes_;
};

template <class ReadField>
DepthRoughness readDepthRoughness(const Argument& part, const ReadField& field) {
  return {field(part["shallow"]), field(part["deep"]), field(part["shallowUpTo"]), field(part["perMetre"])};
}

inline double numberOr(const Argument& given, double otherwise) {
  return given.given() ? given.number() : otherwise;
}

}  // namespace freshet::binding
