#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace freshet::store {

// Appends a zlib stream (RFC 1950) of some floats, their bytes grouped by significance. Such bytes hold runs,
// where the ground is dry, but few other repeats; looking only for runs makes this several times as fast as
// zlib.
void deflateShuffled(std::span<const uint8_t> floats, size_t bytesEach, std::vector<uint8_t>& stream);

}  // namespace freshet::store
