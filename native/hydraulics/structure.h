#pragma once

#include <cstdint>

namespace freshet {

// The order is that of STRUCTURE_LAWS in lib/native.
enum class StructureLaw : uint8_t { Weir, Gate, BoxCulvert, PipeCulvert };

// An opening between two bodies of water, as it stands during one step.
struct Structure {
  StructureLaw law = StructureLaw::Weir;
  double sill = 0;  // a weir's crest, a gate's sill, a culvert's invert
  double width = 0;
  double height = 0;       // of a gate's opening or a culvert's barrel
  double coefficient = 0;  // Cd of a weir, the contraction of a gate's jet, the entrance loss of a culvert
  double length = 0;       // of a culvert
  double roughness = 0;    // of a culvert, as Manning's n
};

// m³/s from the first level to the second; negative the other way. It rises with the first and falls with the
// second.
double dischargeThrough(const Structure& structure, double from, double to);

}  // namespace freshet
