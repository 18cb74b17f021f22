#pragma once

#include <memory>
#include <utility>

#include "flood/cells/raster/raster.h"
#include "flood/cells/subgrid/drawing.h"
#include "flood/cells/subgrid/terrain.h"

namespace freshet::flood {

// Cells of some kind that each know the ground of many pixels. Their `maxDepth` is that over the lowest.
template <class Kind>
class OnSubgrid : public Kind {
 public:
  template <class... Arguments>
  explicit OnSubgrid(std::unique_ptr<subgrid::Terrain> pixels, Arguments&&... arguments)
      : Kind(std::forward<Arguments>(arguments)...),
        context_{pixels->ground, *this},
        terrain_(std::move(pixels)) {
    this->terrain = terrain_.get();
    context_.deepest.depth = deepest_.view();
    context_.deepest.qx = flowX_.view();
    context_.deepest.qy = flowY_.view();
  }

  double level(size_t cell) const final { return this->bed[cell] + greatestDepth(cell); }
  double greatestDepth(size_t cell) const final { return ground().greatestDepth(cell, this->depth[cell]); }
  double wetShare(size_t cell) const final { return ground().wetShare(cell, this->depth[cell]); }

  double frictionAt(size_t cell) const final {
    const double drag = ground().drag(cell, this->depth[cell]), deeper = 1 / (drag * std::sqrt(drag));
    return frictionCoefficient(terrain_->roughness.law, ground().entry(cell, subgrid::kRoughness),
                               deeper * this->depth[cell], deeper * this->discharge(cell)) /
           deeper;
  }

  std::array<double, 4> readingAt(size_t /*cell*/, size_t place) const final {
    return subgrid::Surface(ground(), this->depth, true).readingAt(place, this->qx, this->qy);
  }

  size_t cellOf(size_t place) const final { return terrain_->cellOf(place); }
  double groundAt(size_t place) const final { return ground().pixelBed[place]; }
  void moveGround(size_t place, double level) final { terrain_->move(place, level); }
  void takeUpGround() final {
    terrain_->moveAll();
    settleGround();
  }
  void settleGround() final {
    for (const uint32_t cell : terrain_->renew(this->maxDepth)) this->wake(cell);
  }

  void start() override {
    Kind::start();
    settleGround();
  }
  SweepReport sweep(const Step& step) final {
    settleGround();
    return Kind::sweep(step);
  }

 protected:
  SubgridContext context_;

 private:
  const subgrid::Ground& ground() const { return context_.ground; }

  std::unique_ptr<subgrid::Terrain> terrain_;
  OwnReals deepest_ = this->newField(), flowX_ = this->newField(), flowY_ = this->newField();
};

class SubgridRaster final : public OnSubgrid<Raster> {
 public:
  SubgridRaster(std::unique_ptr<subgrid::Terrain> pixels, const Patch& patch, Crew& threads,
                const Numerics& settings)
      : OnSubgrid(std::move(pixels), patch, threads, settings) {
    subgrid_ = &context_;
  }
};

}  // namespace freshet::flood
