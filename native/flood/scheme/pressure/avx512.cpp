#include "flood/scheme/pressure/pressure.h"

#ifdef FRESHET_HAS_AVX
#include "core/simd/avx512.h"
#include "flood/scheme/pressure/rows.h"
FRESHET_END_TARGET

template <>
freshet::flood::PressureRows* freshet::flood::newPressureRows<freshet::Simd::Avx512>(
    const PressureFields& fields) {
  return avx512::newPressureRows(fields);
}
#endif
