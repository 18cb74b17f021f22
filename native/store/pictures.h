// Compression of whole images: the frames of a report's animation, and the tiles of a TIFF.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace freshet::store {

// A zlib stream of values that are rounded to so many bits of mantissa, of 23. Neighbours are alike, so it
// holds the differences of their bits with the sign lowest, grouped by significance; and then the count of
// dropped bits.
std::vector<uint8_t> deflateFrame(std::span<const float> values, int bits);

// Rows of floats under TIFF's predictor 3 (Adobe's TIFF Technical Note 3): a row holds the
// highest bytes of all its floats, then the next highest and so on, each as its difference from the byte
// before.
std::vector<uint8_t> predictFloatRows(std::span<const uint8_t> rows, size_t rowBytes, size_t bytesEach);
// The same in a zlib stream.
std::vector<uint8_t> deflateFloatRows(std::span<const uint8_t> rows, size_t rowBytes, size_t bytesEach);

}  // namespace freshet::store
