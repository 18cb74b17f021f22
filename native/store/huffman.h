#pragma once

#include <cstdint>
#include <span>

namespace freshet::store {

struct Code {
  uint16_t bits = 0;  // first bit lowest, as deflate writes them
  uint8_t length = 0;
};

// A complete canonical code (RFC 1951, 3.2.2) for at most 288 symbols, none longer than `longest` bits.
void buildCodes(std::span<const uint32_t> counts, int longest, std::span<Code> codes);

}  // namespace freshet::store
