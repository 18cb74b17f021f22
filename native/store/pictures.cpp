#include "store/pictures.h"

#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "store/deflate.h"

namespace freshet::store {
namespace {

constexpr size_t kBlockBytes = size_t{1} << 15U;

std::vector<uint8_t> deflateInBlocks(std::span<const uint8_t> bytes, std::span<const size_t> ends) {
  Deflater deflater;
  const auto stream = deflater.deflate(bytes, ends, Deflater::Codes::kFitted);
  return {stream.begin(), stream.end()};
}

template <class Word>
void predictRows(std::span<const uint8_t> rows, size_t rowBytes, uint8_t* __restrict out) {
  const size_t count = rowBytes / sizeof(Word);
  std::vector<Word> words(count);
  std::vector<uint8_t> planes(rowBytes);
  for (size_t start = 0; start < rows.size(); start += rowBytes) {
    std::memcpy(words.data(), &rows[start], rowBytes);
    shuffle(words.data(), count, planes.data());
    uint8_t last = 0;
    for (size_t plane = sizeof(Word); plane-- > 0; out += count) {
      const uint8_t* const bytes = &planes[plane * count];
      out[0] = bytes[0] - last;
      for (size_t k = 1; k < count; k++) out[k] = bytes[k] - bytes[k - 1];
      last = bytes[count - 1];
    }
  }
}

}  // namespace

std::vector<uint8_t> deflateFrame(std::span<const float> values, int bits) {
  constexpr uint32_t kQuietNan = 0x7fc00000;
  const size_t count = values.size();
  const int dropped = 23 - bits;
  const uint32_t half = (1U << dropped) >> 1U;
  const auto rounded = [&](float value) {
    const uint32_t word = std::isnan(value) ? kQuietNan : std::bit_cast<uint32_t>(value) + half;
    return static_cast<uint32_t>(static_cast<int32_t>(word) >> dropped);
  };
  const auto folded = [](uint32_t step) { return step << 1U ^ (0U - (step >> 31U)); };
  std::vector<uint32_t> steps(count);
  steps[0] = folded(rounded(values[0]));
  for (size_t k = 1; k < count; k++) steps[k] = folded(rounded(values[k]) - rounded(values[k - 1]));
  std::vector<uint8_t> bytes(4 * count + 1);
  shuffle(steps.data(), count, bytes.data());
  bytes.back() = static_cast<uint8_t>(dropped);
  return deflateInBlocks(bytes, std::array{count, 2 * count, 3 * count, bytes.size()});
}

std::vector<uint8_t> predictFloatRows(std::span<const uint8_t> rows, size_t rowBytes, size_t bytesEach) {
  std::vector<uint8_t> bytes(rows.size());
  (bytesEach == 4 ? predictRows<uint32_t> : predictRows<uint64_t>)(rows, rowBytes, bytes.data());
  return bytes;
}

std::vector<uint8_t> deflateFloatRows(std::span<const uint8_t> rows, size_t rowBytes, size_t bytesEach) {
  const std::vector<uint8_t> bytes = predictFloatRows(rows, rowBytes, bytesEach);
  std::vector<size_t> ends;
  for (size_t end = kBlockBytes; end < bytes.size(); end += kBlockBytes) ends.push_back(end);
  ends.push_back(bytes.size());
  return deflateInBlocks(bytes, ends);
}

}  // namespace freshet::store
