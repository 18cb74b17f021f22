#include "test/support/sets.h"

std::vector<freshet::Simd> freshet::test::testedSets() { return {Simd::Avx512}; }
