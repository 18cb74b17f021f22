#pragma once

#include "binding/argument.h"
#include "river/solver.h"

namespace freshet::binding {

// Reads and checks a `RiverSetup` of lib/native.
river::Setup readRiverSetup(const Argument& setup);

}  // namespace freshet::binding
