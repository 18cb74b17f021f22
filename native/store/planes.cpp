#include "store/planes.h"

#include <algorithm>
#include <cmath>

namespace freshet::store {
namespace {

// Neighbouring pixels mostly share their cell, so it keeps the numbers of the last one.
template <class Real>
class Brush {
 public:
  Brush(const Planes& planes, const Paint& paint) : planes_(planes), paint_(paint) {}

  Real valueOn(size_t cell, double bed, size_t column, size_t row) {
    if (cell >= planes_.depth.size() || std::isnan(bed)) return NAN;
    if (cell != cell_) take(cell);
    const double above = z_ - bed + height_ + slopeX_ * (static_cast<double>(column) - x_) +
                         slopeY_ * (static_cast<double>(row) - y_);
    // All maps go by the depth as the map of depths shows it.
    const double depth = static_cast<Real>(std::max(above, 0.0));
    if (!(depth > paint_.wetDepth)) return static_cast<Real>(paint_.whenDry);
    return static_cast<Real>(constant_ + perDepth_ * depth + (paint_.addsBed ? bed : 0) +
                             (depth > paint_.riseAbove ? paint_.rise : 0));
  }

 private:
  void take(size_t cell) {
    const double mean = planes_.depth[cell];
    cell_ = cell;
    x_ = planes_.x[cell] - 0.5;
    y_ = planes_.y[cell] - 0.5;
    z_ = mean > 0 ? planes_.z[cell] : -INFINITY;
    height_ = planes_.height[cell];
    slopeX_ = planes_.slopeX[cell];
    slopeY_ = planes_.slopeY[cell];
    constant_ = paint_.constant[cell];
    perDepth_ = paint_.perDepth[cell] / (paint_.isShared && mean > 0 ? mean : 1);
  }

  const Planes& planes_;
  const Paint paint_;
  size_t cell_ = SIZE_MAX;
  double x_ = 0, y_ = 0, z_ = 0, height_ = 0, slopeX_ = 0, slopeY_ = 0, constant_ = 0, perDepth_ = 0;
};

template <class Real>
void drawAs(const Sheet& sheet, const Planes& planes, const Paint& paint, Real* drawn) {
  Brush<Real> brush(planes, paint);
  const auto draw = [&](size_t k, size_t i, size_t j) {
    drawn[k] = brush.valueOn(sheet.owners[k], sheet.bed[k], sheet.column + i, sheet.row + j);
  };
  for (size_t k = 0; k < sheet.places.size(); k++)
    draw(k, sheet.places[k] % sheet.width, sheet.places[k] / sheet.width);
  if (!sheet.places.empty()) return;
  for (size_t j = 0; j < sheet.bed.size() / sheet.width; j++) {
    for (size_t i = 0; i < sheet.width; i++) draw(i + j * sheet.width, i, j);
  }
}

}  // namespace

void drawPlanes(const Sheet& sheet, const Planes& planes, const Paint& paint, const RealArray& drawn) {
  if (drawn.isFloat64())
    drawAs(sheet, planes, paint, drawn.as<double>());
  else
    drawAs(sheet, planes, paint, drawn.as<float>());
}

}  // namespace freshet::store
