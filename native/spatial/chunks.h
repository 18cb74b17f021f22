#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>

#include "core/team.h"

namespace freshet::spatial {

// Calls work(from, to) for pieces of `size` items that together make `count`. The pieces do not depend on the
// number of threads, so neither do the results.
template <class Work>
void inChunks(size_t count, size_t size, int threads, const Work& work) {
  const size_t chunks = (count + size - 1) / size;
  std::atomic<size_t> next{0};
  const auto takeChunks = [&](int /*member*/) {
    for (size_t chunk = next++; chunk < chunks; chunk = next++) {
      work(chunk * size, std::min(count, (chunk + 1) * size));
    }
  };
  if (threads <= 1 || chunks <= 1) return takeChunks(0);
  Team().run(static_cast<int>(std::min<size_t>(threads, chunks)), takeChunks);
}

}  // namespace freshet::spatial
