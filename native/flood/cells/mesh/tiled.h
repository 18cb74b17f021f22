#pragma once

#include <memory>
#include <vector>

#include "flood/scheme/mesh/sweeper.h"

namespace freshet::flood {

// Polygons that are swept in tiles. Those with no water in or beside them are skipped. Each tile takes as
// many steps as it needs within one of the model: see `Cycle`.
class Tiled : public Block {
 public:
  Tiled(const Fields& fields, Topology topology, Crew& threads, const Numerics& settings);

  double reachOf(size_t cell) const final { return reaches_[cell]; }
  double narrowest() const final { return narrowest_; }
  void listFaces(size_t cell, std::vector<Face>& faces) const final;
  size_t rows() const final { return tiles_.count(); }
  uint32_t sidesOf(size_t cell) const final { return topology_.sidesOf(cell); }
  Face faceOf(size_t cell, uint32_t side) const final;
  double crossingRate(size_t cell, double u, double v) const final;

  void wake(size_t cell) final { isWoken_[cell / kTileCells] = 1; }

  void start() override;
  double storedVolume() final;
  SweepReport survey(double time) final;
  SweepReport sweep(const Step& step) override;

 protected:
  // stepAt(cell, side) is the rise of the bed to the cell beyond.
  template <class StepAt>
  double slidingTimeBy(double push, const StepAt& stepAt) const {
    double time = INFINITY;
    for (size_t cell = 0; cell < count(); cell++) {
      const double across = 2 * reachOf(cell);
      for (int side = 0; side < topology_.sidesOf(cell); side++)
        time = std::min(time, across / std::sqrt(kGravity * std::abs(stepAt(cell, side)) + push * across));
    }
    return time;
  }

  Topology topology_;
  Tiles tiles_;
  std::vector<TileReport> reports_;
  Cycle cycle_;
  std::unique_ptr<TileSweeper> sweeper_;

 private:
  void beginStep(const Step& step);
  Step stepOf(size_t tile, const Step& whole) const;
  template <class Visit>
  void forEach(const std::vector<uint32_t>& tiles, const Visit& visit);
  SweepReport report();

  std::vector<double> reaches_;
  double narrowest_ = 0;
  std::vector<uint8_t> isWoken_;
  std::vector<uint8_t> hadWater_;  // when its sides were last predicted
  std::vector<uint32_t> predicted_;
};

}  // namespace freshet::flood
