#include <sys/mman.h>
#include <unistd.h>

#include "core/real_array.h"
#include "test/probe/probe.h"
#include "test/support/random.h"

namespace freshet::test {
namespace {

// A page between two that may not be touched.
class FencedPage {
 public:
  FencedPage()
      : start_(static_cast<char*>(mmap(nullptr, 3 * size_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
    CHECK(mprotect(begin(), size_, PROT_READ | PROT_WRITE) == 0);
  }
  FencedPage(const FencedPage&) = delete;
  FencedPage& operator=(const FencedPage&) = delete;
  ~FencedPage() { munmap(start_, 3 * size_); }

  char* begin() const { return start_ + size_; }
  char* end() const { return start_ + 2 * size_; }

 private:
  size_t size_ = sysconf(_SC_PAGESIZE);
  char* start_;
};

RealArray packAt(void* memory, const Probe& probe) {
  if (probe.wide) return RealArray(std::span(static_cast<double*>(memory), probe.lanes));
  return RealArray(std::span(static_cast<float*>(memory), probe.lanes));
}

// Writes some lanes to `memory` and reads them back.
void checkRoundTrip(const Probe& probe, char* memory, int from, int to) {
  alignas(double) char given[64];
  alignas(double) char found[64];
  for (int lane = 0; lane < probe.lanes; lane++) packAt(given, probe).set(lane, lane + 1);
  probe.storeLanes(memory, from, to, given);
  for (int lane = from; lane < to; lane++) CHECK(packAt(memory, probe)[lane] == lane + 1);
  probe.loadLanes(memory, from, to, -1, found);
  for (int lane = 0; lane < probe.lanes; lane++) {
    CHECK(packAt(found, probe)[lane] == (lane >= from && lane < to ? lane + 1 : -1));
  }
}

}  // namespace

TEST("a partial load or store moves its own lanes, and touches no memory on either side") {
  onEveryProbe([](const Probe& probe) {
    const FencedPage page;
    const ptrdiff_t bytes = probe.wide ? 8 : 4;
    for (int from = 0; from <= probe.lanes; from++) {
      for (int to = from; to <= probe.lanes; to++) {
        checkRoundTrip(probe, page.begin() - from * bytes, from, to);
        checkRoundTrip(probe, page.end() - to * bytes, from, to);
      }
    }
  });
}

TEST("a comparison gives one bit for each lane, and NaN is not positive") {
  onEveryProbe([](const Probe& probe) {
    alignas(double) char values[64];
    const unsigned all = (1U << probe.lanes) - 1;
    for (int odd = 0; odd < probe.lanes; odd++) {
      for (int lane = 0; lane < probe.lanes; lane++) packAt(values, probe).set(lane, 1);
      CHECK(probe.allPositive(values));
      for (const double value : {0.0, -1.0, std::nan("")}) {
        packAt(values, probe).set(odd, value);
        CHECK(probe.positiveLanes(values) == all - (1U << odd));
        CHECK(probe.nanLanes(values) == (std::isnan(value) ? 1U << odd : 0));
        CHECK(!probe.allPositive(values));
      }
    }
  });
}

TEST("reciprocals and roots are right to rounding, and rough roots to four digits") {
  onEveryProbe([](const Probe& probe) {
    Random random;
    for (int k = 0; k < 20000; k++) {
      const double x = random.acrossDecades(1e-15, 1e15);
      CHECK_NEAR(probe.reciprocal(x) * x, 1, probe.epsilon);
      CHECK_NEAR(probe.root(x) / std::sqrt(x), 1, probe.epsilon);
      CHECK_NEAR(probe.roughRoot(x) / std::sqrt(x), 1, 1e-4);
    }
    CHECK(probe.roughRoot(0) == 0);
  });
}

}  // namespace freshet::test
