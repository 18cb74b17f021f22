#include "spatial/visiting_order.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "spatial/places.h"

namespace freshet::spatial {
namespace {

constexpr int kBits = 16;

// Distance along the curve. Each level picks a quadrant, and turns the rest to that quadrant's frame.
uint32_t hilbertKey(uint32_t i, uint32_t j) {
  uint32_t key = 0;
  for (int level = kBits - 1; level >= 0; level--) {
    const uint32_t east = (i >> level) & 1U;
    const uint32_t north = (j >> level) & 1U;
    key = key << 2U | ((3 * east) ^ north);
    const uint32_t inSouth = north - 1;
    const uint32_t turn = ((i ^ j) ^ (0 - east)) & inSouth;
    i ^= turn;
    j ^= turn;
  }
  return key;
}

}  // namespace

std::vector<uint32_t> visitingOrder(std::span<const double> x, std::span<const double> y) {
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};
  for (size_t k = 0; k < x.size(); k++) {
    if (!isFinite(Point{x[k], y[k]})) continue;
    low = {std::min(low[0], x[k]), std::min(low[1], y[k])};
    high = {std::max(high[0], x[k]), std::max(high[1], y[k])};
  }
  constexpr double kLast = (1 << kBits) - 1;
  const double scale = kLast / std::max(high[0] - low[0], high[1] - low[1]);
  // In this order of arguments, NaN becomes 0.
  const auto step = [&](double offset) {
    return static_cast<uint32_t>(std::min(kLast, std::max(0.0, offset * scale)));
  };
  std::vector<uint32_t> keys(x.size());
  for (size_t k = 0; k < x.size(); k++) keys[k] = hilbertKey(step(x[k] - low[0]), step(y[k] - low[1]));

  // A radix sort, from the lowest digit up.
  constexpr uint32_t kDigitBits = 11;
  constexpr uint32_t kDigits = 1U << kDigitBits;
  std::vector<uint32_t> order(x.size());
  std::vector<uint32_t> sorted(x.size());
  std::iota(order.begin(), order.end(), 0);
  for (uint32_t shift = 0; shift < 2 * kBits; shift += kDigitBits) {
    std::array<uint32_t, kDigits> starts{};
    for (const uint32_t key : keys) starts[(key >> shift) % kDigits]++;
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const uint32_t index : order) sorted[starts[(keys[index] >> shift) % kDigits]++] = index;
    order.swap(sorted);
  }
  return order;
}

}  // namespace freshet::spatial
