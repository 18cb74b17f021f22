#include "test/probe/probe.h"

#include "core/simd/scalar.h"
#include "test/probe/body.h"
FRESHET_END_TARGET

std::vector<freshet::test::Probe> freshet::test::scalarProbes() {
  return {scalar::Probed<float>::kProbe, scalar::Probed<double>::kProbe};
}
