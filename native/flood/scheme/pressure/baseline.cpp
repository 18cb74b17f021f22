#include "flood/scheme/pressure/pressure.h"

#ifdef FRESHET_HAS_BASELINE
#include "core/simd/baseline.h"
#include "flood/scheme/pressure/rows.h"
FRESHET_END_TARGET

template <>
freshet::flood::PressureRows* freshet::flood::newPressureRows<freshet::Simd::Baseline>(
    const PressureFields& fields) {
  return baseline::newPressureRows(fields);
}
#endif
