#pragma once

#include <vector>

#include "core/simd/target.h"

namespace freshet::test {

// The instruction sets that this program tests: the processor's own, or the emulated AVX-512.
std::vector<Simd> testedSets();

}  // namespace freshet::test
