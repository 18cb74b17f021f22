#include "flood/scheme/pressure/pressure.h"

#include "core/simd/scalar.h"
#include "flood/scheme/pressure/rows.h"
FRESHET_END_TARGET

template <>
freshet::flood::PressureRows* freshet::flood::newPressureRows<freshet::Simd::Scalar>(
    const PressureFields& fields) {
  return scalar::newPressureRows(fields);
}
