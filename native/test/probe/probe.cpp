#include "test/probe/probe.h"

#include "test/support/sets.h"

namespace freshet::test {
namespace {

std::vector<Probe> probesOf([[maybe_unused]] Simd simd) {
#ifdef FRESHET_HAS_AVX
  if (simd == Simd::Avx512) return avx512Probes();
  if (simd == Simd::Avx2) return avx2Probes();
#endif
#ifdef FRESHET_HAS_BASELINE
  if (simd == Simd::Baseline) return baselineProbes();
#endif
  return scalarProbes();
}

}  // namespace

void onEveryProbe(void (*check)(const Probe&)) {
  for (const Simd simd : testedSets()) {
    for (const Probe& probe : probesOf(simd)) {
      during(std::string(simdName(simd)) + (probe.wide ? ", float64" : ", float32"));
      check(probe);
    }
  }
}

}  // namespace freshet::test
