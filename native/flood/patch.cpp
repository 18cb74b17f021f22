#include "flood/patch.h"

#include <algorithm>
#include <cmath>

#include "core/sum.h"
#include "hydraulics/constants.h"

namespace freshet::flood {
namespace {

template <class Real>
double auditRowOf(const Patch& patch, int j) {
  const size_t start = static_cast<size_t>(j) * patch.nx;
  const Real* bed = patch.bed.as<Real>() + start;
  const Real* remainder = patch.remainder.as<Real>() + start;
  Real* depth = patch.depth.as<Real>() + start;
  Real* qx = patch.qx.as<Real>() + start;
  Real* qy = patch.qy.as<Real>() + start;
  Sum total;
  double remainders = 0;
  for (int i = 0; i < patch.nx; i++) {
    if (std::isnan(bed[i])) {
      depth[i] = qx[i] = qy[i] = patch.maxDepth.as<Real>()[start + i] = bed[i];
      continue;
    }
    if (depth[i] < 0 || !std::isfinite(depth[i] + qx[i] + qy[i])) return std::nan("");
    if (depth[i] <= static_cast<Real>(kDryDepth) && (qx[i] != 0 || qy[i] != 0)) qx[i] = qy[i] = 0;
    if (depth[i] != 0) total.add(depth[i]);
    remainders += remainder[i];
  }
  return total.value() + remainders;
}

}  // namespace

void Patch::addWater(size_t cell, double change) const {
  const double before = depth[cell];
  Sum total{before, 0};
  total.add(change + remainder[cell]);
  depth.set(cell, std::max(total.rounded, 0.0));
  remainder.set(cell, (total.rounded - depth[cell]) + total.dropped);
  if (change >= 0 || before <= 0) return;
  qx.set(cell, qx[cell] * depth[cell] / before);
  qy.set(cell, qy[cell] * depth[cell] / before);
}

double Patch::auditRow(int j) const {
  return depth.isFloat64() ? auditRowOf<double>(*this, j) : auditRowOf<float>(*this, j);
}

std::optional<size_t> Patch::firstUnsoundCell() const {
  for (size_t cell = 0; cell < cells(); cell++) {
    if (std::isnan(bed[cell])) continue;
    if (depth[cell] < 0 || !std::isfinite(depth[cell] + qx[cell] + qy[cell])) return cell;
  }
  return std::nullopt;
}

size_t Patch::fastestCell() const {
  size_t fastest = 0;
  double record = 0;
  for (size_t cell = 0; cell < cells(); cell++) {
    if (!(depth[cell] > kDryDepth)) continue;
    const double speed = std::hypot(qx[cell], qy[cell]) / depth[cell] + std::sqrt(kGravity * depth[cell]);
    if (speed > record) {
      record = speed;
      fastest = cell;
    }
  }
  return fastest;
}

double Patch::steepestBedSlope() const {
  double eastwards = 0;
  double northwards = 0;
  // std::max keeps its first argument when the second is NaN.
  for (size_t cell = 0, j = 0; j < static_cast<size_t>(ny); j++) {
    for (int i = 0; i < nx; i++, cell++) {
      if (i > 0) eastwards = std::max(eastwards, std::abs(bed[cell] - bed[cell - 1]));
      if (j > 0) northwards = std::max(northwards, std::abs(bed[cell] - bed[cell - nx]));
    }
  }
  return std::max(eastwards / dx, northwards / dy);
}

}  // namespace freshet::flood
