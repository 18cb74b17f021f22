#include "spatial/large_pages.h"

#ifdef __linux__
#include <sys/mman.h>

#include <memory>

namespace freshet::spatial {
namespace {

constexpr size_t kLargePage = size_t{2} << 20U;
// MADV_COLLAPSE, of Linux 6.1, which older headers lack.
constexpr int kCollapse = 25;

void advise(void* data, size_t bytes, int advice) {
  if (std::align(kLargePage, kLargePage, data, bytes) == nullptr) return;
  madvise(data, bytes - bytes % kLargePage, advice);
}

}  // namespace

void expectWrites(void* data, size_t bytes) { advise(data, bytes, MADV_HUGEPAGE); }
void expectScatteredReads(const void* data, size_t bytes) {
  advise(const_cast<void*>(data), bytes, kCollapse);
}

}  // namespace freshet::spatial
#else
void freshet::spatial::expectWrites(void* /*data*/, size_t /*bytes*/) {}
void freshet::spatial::expectScatteredReads(const void* /*data*/, size_t /*bytes*/) {}
#endif
