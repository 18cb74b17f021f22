#include "test/probe/probe.h"

#ifdef FRESHET_HAS_BASELINE
#include "core/simd/baseline.h"
#include "test/probe/body.h"
FRESHET_END_TARGET

std::vector<freshet::test::Probe> freshet::test::baselineProbes() {
  return {baseline::Probed<float>::kProbe, baseline::Probed<double>::kProbe};
}
#endif
