#include "flood/features/waves/spans.h"

#include <algorithm>

namespace freshet::flood {

Spans::Spans(const Lattice& lattice)
    : nx_(lattice.nx), spans_(lattice.ny, Range{0, lattice.nx}), cellsBefore_(spans_.size() + 1) {
  count();
}

void Spans::surround(const std::vector<Stirring>& stirring, int columns, int rows) {
  const auto ny = static_cast<int>(spans_.size());
  for (int row = 0; row < ny; row++) {
    Range near;
    for (int other = std::max(row - rows, 0); other < std::min(row + rows + 1, ny); other++)
      near = hull(near, stirring[other].columns);
    const Range wider{(near.from - columns) & -kPressureGranule,
                      (near.to + columns + kPressureGranule - 1) & -kPressureGranule};
    spans_[row] = near.empty() ? Range{} : overlap(wider, {0, nx_});
  }
  count();
}

int Spans::firstRowFrom(size_t cells) const {
  return static_cast<int>(std::ranges::lower_bound(cellsBefore_, cells) - cellsBefore_.begin());
}

void Spans::count() {
  for (size_t row = 0; row < spans_.size(); row++)
    cellsBefore_[row + 1] = cellsBefore_[row] + (spans_[row].to - spans_[row].from);
}

}  // namespace freshet::flood
