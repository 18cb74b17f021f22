#include "flood/patch.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/sum.h"
#include "hydraulics/constants.h"

namespace freshet::flood {
namespace {

template <class Real>
class RowAudit {
 public:
  RowAudit(const Patch& patch, size_t start)
      : count_(patch.nx),
        bed_(patch.bed.as<Real>() + start),
        remainder_(patch.remainder.as<Real>() + start),
        depth_(patch.depth.as<Real>() + start),
        qx_(patch.qx.as<Real>() + start),
        qy_(patch.qy.as<Real>() + start),
        maxDepth_(patch.maxDepth.as<Real>() + start) {}

  double volume() const { return isTidy() || tidy() ? sum() : std::nan(""); }

 private:
  static constexpr auto kDry = static_cast<Real>(kDryDepth);

  // It runs at every pause, so it has no branch that would keep it from being vectorised.
  bool isTidy() const {
    int faults = 0;
    for (int i = 0; i < count_; i++) {
      const Real h = depth_[i], flow = std::abs(qx_[i]) + std::abs(qy_[i]);
      const int blank = int{std::isnan(h)} & int{std::isnan(qx_[i])} & int{std::isnan(qy_[i])} &
                        int{std::isnan(maxDepth_[i])};
      const int sound = int{h >= 0} & int{h + flow < INFINITY} & (int{h > kDry} | int{flow == 0});
      faults |= (std::isnan(bed_[i]) ? blank : sound) ^ 1;
    }
    return faults == 0;
  }

  bool tidy() const {
    for (int i = 0; i < count_; i++) {
      if (std::isnan(bed_[i])) {
        depth_[i] = qx_[i] = qy_[i] = maxDepth_[i] = bed_[i];
      } else if (depth_[i] < 0 || !std::isfinite(depth_[i] + qx_[i] + qy_[i])) {
        return false;
      } else if (depth_[i] <= kDry) {
        qx_[i] = qy_[i] = 0;
      }
    }
    return true;
  }

  double sum() const {
    constexpr int kPiece = 64;
    Sum total;
    for (int first = 0; first < count_; first += kPiece) {
      double water[kPiece] = {};
      for (int i = first; i < std::min(first + kPiece, count_); i++) {
        const Real h = depth_[i], dropped = remainder_[i];
        water[i - first] = double{h >= 0 ? h : 0} + (h >= 0 ? dropped : 0);
      }
      for (int half = kPiece / 2; half > 0; half /= 2) {
        for (int k = 0; k < half; k++) water[k] += water[k + half];
      }
      total.add(water[0]);
    }
    return total.value();
  }

  int count_;
  const Real *bed_, *remainder_;
  Real *depth_, *qx_, *qy_, *maxDepth_;
};

// Walls do not count, as std::max keeps its first argument when the second is NaN. Several running maxima
// leave the compiler free to use vectors.
template <class Real>
double highestStep(const Real* from, const Real* to, int count) {
  constexpr int kWays = 16;
  std::array<Real, kWays> highest{};
  int i = 0;
  for (; i + kWays <= count; i += kWays) {
    for (int k = 0; k < kWays; k++) highest[k] = std::max(highest[k], std::abs(to[i + k] - from[i + k]));
  }
  for (; i < count; i++) highest[0] = std::max(highest[0], std::abs(to[i] - from[i]));
  return *std::max_element(highest.begin(), highest.end());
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
  const size_t start = static_cast<size_t>(j) * nx;
  return depth.isFloat64() ? RowAudit<double>(*this, start).volume() : RowAudit<float>(*this, start).volume();
}

std::optional<size_t> Patch::firstUnsoundCell() const {
  for (size_t cell = split.firstCell; cell < std::min(split.endCell, cells()); cell++) {
    if (std::isnan(bed[cell])) continue;
    if (depth[cell] < 0 || !std::isfinite(depth[cell] + qx[cell] + qy[cell])) return cell;
  }
  return std::nullopt;
}

size_t Patch::fastestCell() const {
  size_t fastest = split.firstCell;
  double record = 0;
  for (size_t cell = split.firstCell; cell < std::min(split.endCell, cells()); cell++) {
    if (!(depth[cell] > kDryDepth)) continue;
    const double speed =
        (std::hypot(qx[cell], qy[cell]) / depth[cell] + std::sqrt(kGravity * depth[cell])) / reachOf(cell);
    if (speed > record) {
      record = speed;
      fastest = cell;
    }
  }
  return fastest;
}

double Patch::steepestBedSlope() const {
  const auto steepest = [&](const auto* row) {
    double slope = 0;
    for (int j = 0; j < ny; j++, row += nx) {
      slope = std::max(slope, highestStep(row, row + 1, nx - 1) / dx);
      if (j > 0) slope = std::max(slope, highestStep(row - nx, row, nx) / dy);
    }
    return slope;
  };
  return bed.isFloat64() ? steepest(bed.as<double>()) : steepest(bed.as<float>());
}

}  // namespace freshet::flood
