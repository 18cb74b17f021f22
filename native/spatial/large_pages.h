#pragma once

#include <cstddef>

// Hints to Linux that an array is better held in pages of 2 MB. They change no value, and do nothing on other
// systems, on arrays too small to hold such a page, or where the kernel declines.
namespace freshet::spatial {

// For an array that is about to be written in full: it takes one page fault in place of 512.
void expectWrites(void* data, size_t bytes);

// For an array that is about to be read all over, where small pages miss the address cache at every read.
// The first call costs about as much as a copy.
void expectScatteredReads(const void* data, size_t bytes);

}  // namespace freshet::spatial
