#include "flood/scheme/pressure/pressure.h"

#ifdef FRESHET_HAS_AVX
#include "core/simd/avx2.h"
#include "flood/scheme/pressure/rows.h"
FRESHET_END_TARGET

template <>
freshet::flood::PressureRows* freshet::flood::newPressureRows<freshet::Simd::Avx2>(
    const PressureFields& fields) {
  return avx2::newPressureRows(fields);
}
#endif
