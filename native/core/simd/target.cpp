#include "core/simd/target.h"

#ifdef FRESHET_HAS_AVX
#include <cpuid.h>
#endif

#include "core/error.h"

namespace freshet {

#ifdef FRESHET_HAS_AVX
namespace {

// Asks the processor itself: __builtin_cpu_supports reads a table that not every compiler's runtime fills in.
// The bits are from Intel's Software Developer's Manual, volume 1, chapters 14 and 15.
Simd widestSet() {
  const auto hasAll = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
  unsigned a = 0, b = 0, c = 0, d = 0;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !hasAll(c, bit_OSXSAVE | bit_AVX | bit_FMA)) return Simd::Baseline;
  // The registers that the system saves when it changes threads.
  constexpr unsigned kSavesAvx = 0x06;
  constexpr unsigned kSavesAvx512 = 0xe6;
  unsigned saved = 0;
  asm volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!hasAll(saved, kSavesAvx) || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !hasAll(b, bit_AVX2)) {
    return Simd::Baseline;
  }
  return hasAll(saved, kSavesAvx512) && hasAll(b, bit_AVX512F | bit_AVX512DQ) ? Simd::Avx512 : Simd::Avx2;
}

}  // namespace
#endif

std::vector<Simd> availableSimd() {
  std::vector<Simd> sets;
#ifdef FRESHET_HAS_AVX
  // In a virtual machine the question takes many microseconds.
  static const Simd widest = widestSet();
#ifndef FRESHET_WITHOUT_AVX512
  if (widest == Simd::Avx512) sets.push_back(Simd::Avx512);
#endif
  if (widest != Simd::Baseline) sets.push_back(Simd::Avx2);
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
