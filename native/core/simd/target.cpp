#include "core/simd/target.h"

#include "core/error.h"

namespace freshet {

std::vector<Simd> availableSimd() {
  std::vector<Simd> sets;
#ifdef FRESHET_HAS_AVX
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    sets.push_back(Simd::Avx512);
  }
  if (avx2) sets.push_back(Simd::Avx2);
#endif
#ifdef FRESHET_HAS_BASELINE
  sets.push_back(Simd::Baseline);
#endif
  sets.push_back(Simd::Scalar);
  return sets;
}

const char* simdName(Simd simd) {
  switch (simd) {
    case Simd::Avx512:
      return "avx512";
    case Simd::Avx2:
      return "avx2";
    case Simd::Baseline:
      return "baseline";
    case Simd::Scalar:
      break;
  }
  return "scalar";
}

Simd simdNamed(const std::string& name) {
  for (const Simd simd : availableSimd()) {
    if (name == simdName(simd)) return simd;
  }
  throw invalidArgument("simd", "an instruction set that this processor has");
}

}  // namespace freshet
