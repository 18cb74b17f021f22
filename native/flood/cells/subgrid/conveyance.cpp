#include "flood/cells/subgrid/conveyance.h"

namespace freshet::flood::subgrid {
namespace {

// The ground's slope: the median of the rises between pixels, which a bank or a house does not move.
double medianOf(std::vector<double>& rises) {
  if (rises.empty()) return 0;
  const auto middle = rises.begin() + std::ssize(rises) / 2;
  std::ranges::nth_element(rises, middle);
  return rises.size() % 2 == 1 ? *middle : 0.5 * (*middle + *std::max_element(rises.begin(), middle));
}

}  // namespace

void Conveyor::tabulate(size_t cell) {
  const auto [x, y] = survey(cell);
  if (spots_.empty()) return;
  double mean = 0;
  for (const Spot& spot : spots_) mean += spot.height / static_cast<double>(spots_.size());
  const double scale = std::clamp(mean, 0.02, 1.0);
  ground_.setEntries(cell, kLevelDrag, dragByDepth(scale));
  for (Spot& spot : spots_) {
    const Vector offset = ground_.offsetOf(spot.pixel, cell);
    spot.height -= x * offset[0] + y * offset[1];
  }
  ground_.setEntries(cell, kTiltedDrag, dragByDepth(scale));
  const double perSquare = 2 / (x * x + y * y + 1e-12);
  ground_.setEntries(cell, kScale, std::array{scale, x * perSquare, y * perSquare, meanRoughness_});
}

// Laws that know the water's viscosity are taken at 1 m/s. The sweep allows for the cell's own speed.
double Conveyor::smoothnessOf(double roughness, double depth) const {
  constexpr double kSmoothest = 1e-12;
  return 1 / std::max(equivalentManning(roughness_.law, roughness, depth, depth), kSmoothest);
}

// Returns the rise of the ground across the cell.
Vector Conveyor::survey(size_t cell) {
  constexpr double kDeep = 1e3;
  spots_.clear();
  for (auto& rises : rises_) rises.clear();
  double sum = 0;
  ground_.forEachPixel(cell, [&](Pixel pixel) {
    const size_t place = ground_.placeOf(pixel);
    const double bed = ground_.pixelBed[place], roughness = roughness_.at(place, kDeep);
    spots_.push_back({bed - ground_.bed[cell], smoothnessOf(roughness, 1), pixel});
    sum += roughness;
    for (int axis = 0; axis < 2; axis++) {
      const Pixel next{pixel.i + 1 - axis, pixel.j + axis};
      if (ground_.isGround(next) && ground_.ownerOf(next) == cell)
        rises_[axis].push_back(ground_.pixelBed[ground_.placeOf(next)] - bed);
    }
  });
  if (spots_.empty()) return {};
  share_ = ground_.pixelShare(cell);
  meanRoughness_ = sum / static_cast<double>(spots_.size());
  const Vector size = ground_.sizeOf(cell);
  return {size[0] * medianOf(rises_[0]), size[1] * medianOf(rises_[1])};
}

std::array<double, kSteps> Conveyor::dragByDepth(double scale) {
  std::ranges::sort(spots_, {}, &Spot::height);
  std::array<double, kSteps> table{};
  double before = 0;
  for (int k = 0; k < kSteps; k++) {
    const double place = std::clamp(k / (kSteps - 1.0), 0.05, 0.98);
    const double drag = dragAt(scale * place * place / (1 - place * place));
    table[k] = drag - before;
    before = drag;
  }
  return table;
}

double Conveyor::dragAt(double depth) const {
  constexpr double kLeastDrag = 1e-3;
  double sum = depth / share_, level = INFINITY;
  size_t wet = 0;
  while (wet < spots_.size() && spots_[wet].height < level) {
    sum += spots_[wet++].height;
    level = sum / static_cast<double>(wet);
  }
  const bool isManning = roughness_.law == FrictionLaw::Manning;
  double conveyance = 0;
  for (const Spot& spot : std::span(spots_).first(wet)) {
    const double own = level - spot.height;
    const auto relative = static_cast<float>(own / depth);
    const double smoothness = !roughness_.dependsOnDepth()
                                  ? spot.smoothness
                                  : smoothnessOf(roughness_.at(ground_.placeOf(spot.pixel), own), own);
    conveyance += smoothness * relative * std::cbrt(relative * relative);
  }
  const auto dragOn = [&](double sheet) {
    return std::max(smoothnessOf(meanRoughness_, sheet) / (conveyance * share_), kLeastDrag);
  };
  double drag = dragOn(depth);
  // Under other laws the sheet's n depends on its depth, which depends on the drag.
  for (int round = 0; round < 12 && !isManning; round++)
    drag = std::sqrt(drag * dragOn(depth / (drag * std::sqrt(drag))));
  return drag;
}

}  // namespace freshet::flood::subgrid
