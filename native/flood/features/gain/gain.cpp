#include "flood/features/gain/gain.h"

#include <algorithm>
#include <array>
#include <utility>

namespace freshet::flood {
namespace {

// The same for some cells, from the caller's arrays.
Soil soilOn(Cells& cells, Soil soil) {
  for (const auto parameter : kSoilParameters) soil.*parameter = cells.borrowParameter(soil.*parameter);
  for (std::span<double>* depths : {&soil.soaked, &soil.spent}) {
    const RealArray own = depths->empty() ? RealArray() : cells.mirror(RealArray(*depths));
    *depths = {own.as<double>(), own.size()};
  }
  return soil;
}

}  // namespace

Gain::Gain(Block& cells, const GainSetup& setup)
    : cells_(cells),
      rain_(coarsened(setup.rain, cells.coarsening())),
      soil_(soilOn(cells, setup.soil)),
      roofs_(cells.borrow(setup.roofs)),
      account_(setup.account),
      rows_(cells.rows()) {
  if (cells.terrain != nullptr) {
    if (soil_.absorbs()) steps_.emplace(cells, soil_);
    findCatchments();
  }
  if (!rain_.isUniform() || soil_.absorbs() || roofs_) gains_ = cells.newField();
  const bool areAlike = cells.lattice().has_value();
  if (gains_ && !areAlike) areas_ = cells.newField();
  Sum area;
  for (size_t cell = 0; cell < cells.count(); cell++) {
    if (areas_) areas_.set(cell, cells.areaOf(cell));
    if (!cells.split.owns(cell) || cells.isWall(cell)) continue;
    if (area.rounded == 0 || (!areAlike && cells.reachOf(cell) < cells.reachOf(narrowest_)))
      narrowest_ = cell;
    area.add(cells.areaOf(cell));
    if (roofs_) mostRoof_ = std::max(mostRoof_, roofs_[cell]);
  }
  landArea_ = cells.split.total(area.value());
  mostRoof_ = cells.split.most(mostRoof_);
}

void Gain::findCatchments() {
  const subgrid::Ground& ground = cells_.terrain->ground;
  catchments_ = cells_.newField();
  for (size_t cell = 0; cell < cells_.count(); cell++) {
    double own = 0, roofs = 0;
    ground.forEachPixel(
        cell, [&](subgrid::Pixel pixel) { own++, roofs += roofs_ ? roofs_[ground.placeOf(pixel)] : 0; });
    if (own > 0) catchments_.set(cell, steps_ ? roofs / own : (own + roofs) * ground.pixelShare(cell) - 1);
  }
  roofs_ = catchments_.view();
}

StepLimit Gain::limit(double from, double to) {
  return {cells_.stepWhileRising(narrowest_, 0, (1 + mostRoof_) * rain_.highestRate(from, to)), narrowest_};
}

void Gain::shape(Step& step) {
  rain_.beginStep(step.start, step.end);
  step.isRaining = raining();
  const double loss = soil_.conductivity.uniform * step.dt;
  const bool evenLoss =
      (soil_.hasOneRate() && loss <= rain_.most()) || !(raining() || soil_.takesStandingWater());
  varies_ = gains_ && (!evenLoss || (raining() && (!rain_.isUniform() || roofs_)));
  if (varies_) {
    // Without rain the sweep may pass a dry cell by, so its last trace of water must stay.
    shower_ = {soil_.law(),
               step.dt,
               raining() ? -1 : kDryDepth,
               rain_.fallOn(cells_),
               cells_.depth,
               gains_.view(),
               roofs_,
               areas_.view()};
    step.gain = {gains_.view(), 0};
    step.gainFiller = this;
    return;
  }
  account_->added.add(rain_.most() * landArea_);
  account_->taken.add(loss * landArea_);
  step.gain = {{}, rain_.most() - loss};
}

void Gain::fill(size_t row, size_t firstCell, size_t endCell) {
  const GainVolumes sum = steps_ ? steps_->fill(shower_, firstCell, endCell)
                                 : soak(cells_.numerics.simd, soil_, shower_, firstCell, endCell);
  if (!cells_.split.owns(firstCell)) return;
  const double area = areas_ ? 1 : cells_.areaOf(firstCell);
  rows_[row] = {rows_[row].rain + sum.rain * area, rows_[row].soaked + sum.soaked * area};
}

void Gain::afterSweep(double /*dt*/) {
  if (!varies_) return;
  Sum rain, soaked;
  for (GainVolumes& row : rows_) {
    rain.add(row.rain);
    soaked.add(row.soaked);
    row = {};
  }
  std::array volumes{rain.value(), soaked.value()};
  cells_.split.total(volumes);
  account_->added.add(volumes[0]);
  account_->taken.add(volumes[1]);
}

}  // namespace freshet::flood
