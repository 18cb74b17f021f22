#include "store/deflate.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "store/huffman.h"

namespace freshet::store {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr unsigned kEndOfBlock = 256;
constexpr unsigned kSymbols = 286;
constexpr size_t kShortestRun = 4;
constexpr size_t kLongestRun = 258;

// Writes eight bytes at a time, so it needs that many to spare.
struct BitWriter {
  uint8_t* at;
  uint64_t pending = 0;
  unsigned count = 0;

  // At most 56 bits between two flushes.
  void put(unsigned bits, unsigned length) {
    pending |= uint64_t{bits} << count;
    count += length;
  }
  void put(Code code) { put(code.bits, code.length); }
  void flush() {
    std::memcpy(at, &pending, sizeof pending);
    at += count / 8;
    pending >>= count & ~7U;
    count &= 7U;
  }
};

// A symbol of one of deflate's alphabets, and the bits that follow it.
struct Token {
  unsigned symbol;
  unsigned extra = 0;
  unsigned extraBits = 0;
};

Token tokenOfRun(size_t length) {
  if (length == kLongestRun) return {kSymbols - 1};
  const auto beyond = static_cast<unsigned>(length - 3);
  const unsigned bits = beyond < 8 ? 0 : std::bit_width(beyond) - 3;
  return {257 + 4 * bits + (beyond >> bits), beyond % (1U << bits), bits};
}

// Bytes that repeat the one before them.
struct Run {
  size_t from;
  size_t length;
};

uint32_t fourAt(const uint8_t* at) {
  uint32_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

// Ends with an empty run at the end of the bytes.
std::vector<Run> findRuns(std::span<const uint8_t> bytes) {
  std::vector<Run> runs;
  for (size_t at = 1; at + kShortestRun <= bytes.size();) {
    const uint32_t differences = fourAt(&bytes[at]) ^ fourAt(&bytes[at - 1]);
    if (differences != 0) {
      at += (std::bit_width(differences) + 7) / 8;
      continue;
    }
    const size_t last = std::min(at + kLongestRun, bytes.size());
    size_t end = at + kShortestRun;
    while (end + 4 <= last && fourAt(&bytes[end]) == fourAt(&bytes[end - 1])) end += 4;
    while (end < last && bytes[end] == bytes[end - 1]) end++;
    runs.push_back({at, end - at});
    at = end;
  }
  runs.push_back({bytes.size(), 0});
  return runs;
}

// RFC 1951, 3.2.7. There are two distances of one bit each, of which only the first, 1, is used.
void writeTables(std::span<const Code> codes, BitWriter& out) {
  std::array<uint8_t, kSymbols + 2> lengths{};
  std::transform(codes.begin(), codes.end(), lengths.begin(), [](Code code) { return code.length; });
  lengths[kSymbols] = lengths[kSymbols + 1] = 1;
  std::vector<Token> tokens;
  tokens.reserve(lengths.size());
  std::array<uint32_t, 19> counts{};
  for (unsigned at = 0; at < lengths.size();) {
    unsigned zeros = 0;
    while (zeros < 138 && lengths[at + zeros] == 0) zeros++;
    tokens.push_back(zeros > 10  ? Token{18, zeros - 11, 7}
                     : zeros > 2 ? Token{17, zeros - 3, 3}
                                 : Token{lengths[at]});
    counts[tokens.back().symbol]++;
    at += zeros > 2 ? zeros : 1;
  }
  std::array<Code, 19> table{};
  buildCodes(counts, 7, table);
  out.put(kSymbols - 257, 5);
  out.put(1, 5);
  out.put(19 - 4, 4);
  for (const int symbol : {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}) {
    out.put(table[symbol].length, 3);
    out.flush();
  }
  for (const Token& token : tokens) {
    out.put(table[token.symbol]);
    out.put(token.extra, token.extraBits);
    out.flush();
  }
}

BitWriter writeBlock(std::span<const uint8_t> bytes, bool isLast, BitWriter start) {
  const std::vector<Run> runs = findRuns(bytes);
  std::array<uint32_t, kSymbols> counts{};
  size_t at = 0;
  for (const Run& run : runs) {
    for (; at < run.from; at++) counts[bytes[at]]++;
    counts[run.length > 0 ? tokenOfRun(run.length).symbol : kEndOfBlock]++;
    at += run.length;
  }
  std::array<Code, kSymbols> codes{};
  buildCodes(counts, 15, codes);
  start.put(isLast ? 5 : 4, 3);
  writeTables(codes, start);

  // A copy that nothing points to stays in registers.
  BitWriter out = start;
  at = 0;
  for (const Run& run : runs) {
    for (; at + 3 <= run.from; at += 3) {
      for (size_t k = 0; k < 3; k++) out.put(codes[bytes[at + k]]);
      out.flush();
    }
    for (; at < run.from; at++) out.put(codes[bytes[at]]);
    const Token token = run.length > 0 ? tokenOfRun(run.length) : Token{kEndOfBlock};
    out.put(codes[token.symbol]);
    out.put(token.extra, token.extraBits + (run.length > 0 ? 1 : 0));
    out.flush();
    at += run.length;
  }
  return out;
}

uint32_t adler32(std::span<const uint8_t> bytes) {
  constexpr uint64_t kModulus = 65521;
  constexpr size_t kPiece = 128;
  uint64_t low = 1;
  uint64_t high = 0;
  for (size_t at = 0; at < bytes.size(); at += kPiece) {
    const auto count = static_cast<int16_t>(std::min(kPiece, bytes.size() - at));
    int32_t sum = 0;
    int32_t weighted = 0;
    for (int16_t k = 0; k < count; k++) {
      sum += bytes[at + k];
      weighted += static_cast<int16_t>(count - k) * int16_t{bytes[at + k]};
    }
    high = (high + count * low + weighted) % kModulus;
    low = (low + sum) % kModulus;
  }
  return static_cast<uint32_t>(high << 16U | low);
}

template <size_t kBytes>
void shuffle(const uint8_t* __restrict floats, size_t count, uint8_t* __restrict planes) {
  for (size_t plane = 0; plane < kBytes; plane++) {
    for (size_t k = 0; k < count; k++) planes[plane * count + k] = floats[k * kBytes + plane];
  }
}

}  // namespace

void deflateShuffled(std::span<const uint8_t> floats, size_t bytesEach, std::vector<uint8_t>& stream) {
  const size_t count = floats.size() / bytesEach;
  std::vector<uint8_t> planes(floats.size());
  (bytesEach == 4 ? shuffle<4> : shuffle<8>)(floats.data(), count, planes.data());

  // No code is longer than two bytes, and no table than 600.
  const size_t start = stream.size();
  stream.resize(start + 2 * planes.size() + 2048);
  BitWriter out{&stream[start]};
  out.put(0x0178, 16);
  // The low planes are alike, and noise. The two highest have codes of their own.
  const std::span<const uint8_t> all(planes);
  out = writeBlock(all.first((bytesEach - 2) * count), false, out);
  out = writeBlock(all.last(2 * count).first(count), false, out);
  out = writeBlock(all.last(count), true, out);
  out.put(0, (8 - out.count) % 8);
  const uint32_t check = adler32(planes);
  for (const unsigned shift : {24U, 16U, 8U, 0U}) out.put(check >> shift & 0xffU, 8);
  out.flush();
  stream.resize(static_cast<size_t>(out.at - stream.data()));
}

}  // namespace freshet::store
