#pragma once

#include "binding/argument.h"
#include "flood/solver.h"

namespace freshet::binding {

// Reads and checks a `FloodSetup` of lib/native.
flood::Setup readFloodSetup(const Argument& setup);

}  // namespace freshet::binding
