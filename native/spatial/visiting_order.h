#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace freshet::spatial {

// The indices of some points along a Hilbert curve, so that each is near the one before. There must be fewer
// than 2^32; they need not be finite.
std::vector<uint32_t> visitingOrder(std::span<const double> x, std::span<const double> y);

}  // namespace freshet::spatial
