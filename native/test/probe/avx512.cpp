#include "test/probe/probe.h"

#ifdef FRESHET_HAS_AVX
#include "core/simd/avx512.h"
#include "test/probe/body.h"
FRESHET_END_TARGET

std::vector<freshet::test::Probe> freshet::test::avx512Probes() {
  return {avx512::Probed<float>::kProbe, avx512::Probed<double>::kProbe};
}
#endif
