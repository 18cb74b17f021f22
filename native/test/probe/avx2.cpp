#include "test/probe/probe.h"

#ifdef FRESHET_HAS_AVX
#include "core/simd/avx2.h"
#include "test/probe/body.h"
FRESHET_END_TARGET

std::vector<freshet::test::Probe> freshet::test::avx2Probes() {
  return {avx2::Probed<float>::kProbe, avx2::Probed<double>::kProbe};
}
#endif
