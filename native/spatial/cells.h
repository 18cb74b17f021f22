#pragma once

#include <cstdint>
#include <type_traits>
#include <variant>

#include "spatial/places.h"

namespace freshet::spatial {

// A view of a raster in the element type that its owner chose.
template <class Element>
struct CellsOf {
  Grid grid;
  const Element* data = nullptr;
  double nodata = kMissing;

  // NaN where the cell is missing.
  double valueOf(Element stored) const {
    const double value = stored;
    if constexpr (std::is_integral_v<Element>) return value == nodata ? kMissing : value;
    return value;
  }

  double at(int32_t i, int32_t j) const { return valueOf(data[i + static_cast<size_t>(j) * grid.x.count]); }
};

using Cells = std::variant<CellsOf<float>, CellsOf<double>, CellsOf<int8_t>, CellsOf<uint8_t>,
                           CellsOf<int16_t>, CellsOf<uint16_t>, CellsOf<int32_t>, CellsOf<uint32_t>>;

}  // namespace freshet::spatial
