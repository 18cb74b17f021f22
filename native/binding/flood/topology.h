#pragma once

#include "binding/argument.h"
#include "flood/cells/mesh/topology.h"

namespace freshet::binding {

// A `MeshSetup` of lib/native.
flood::Topology readTopology(const Argument& given, size_t cells);

}  // namespace freshet::binding
