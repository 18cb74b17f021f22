#pragma once

#include "flood/scheme/pressure/pressure.h"

namespace freshet::flood {

// Looks at the front that a steep cell lies on. If it breaks, its roller becomes hydrostatic: the sweep then
// spends its energy, as in any bore.
void breakFront(const PressureFields& fields, int column, int row);

}  // namespace freshet::flood
