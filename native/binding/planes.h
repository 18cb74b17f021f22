#pragma once

#include "binding/argument.h"
#include "store/planes.h"

namespace freshet::binding {

// `Anchors` and `Planes` of lib/native, for a number of cells.
store::Anchors readAnchors(const Argument& given, size_t cells = Argument::kAnyLength);
store::Planes readPlanes(const Argument& given, size_t cells);

}  // namespace freshet::binding
