#include "flood/sweeper.h"

namespace freshet::flood {

std::unique_ptr<Sweeper> makeSweeper([[maybe_unused]] Simd simd, const SweepContext& context) {
#ifdef FRESHET_HAS_AVX
  if (simd == Simd::Avx512) return makeSweeperFor<Simd::Avx512>(context);
  if (simd == Simd::Avx2) return makeSweeperFor<Simd::Avx2>(context);
#endif
#ifdef FRESHET_HAS_BASELINE
  if (simd == Simd::Baseline) return makeSweeperFor<Simd::Baseline>(context);
#endif
  return makeSweeperFor<Simd::Scalar>(context);
}

}  // namespace freshet::flood
