#pragma once

#include <vector>

#include "core/denormals.h"
#include "flood/scheme/pressure/pressure.h"

namespace freshet::flood {

// For each row of a lattice, the columns in which the pressure is worked out.
class Spans {
 public:
  // At first they cover it all.
  explicit Spans(const Lattice& lattice);

  Range operator[](int row) const { return spans_[row]; }
  // All that lies within some columns and rows of water that stirs.
  void surround(const std::vector<Stirring>& stirring, int columns, int rows);

  // Calls visit(row, columns) for each row that has any, on all threads.
  template <class Visit>
  void forEach(Crew& crew, const Visit& visit) const {
    crew.share(cellsBefore_.back(), kLeastCells, [&](int /*member*/, size_t from, size_t to) {
      const FlushDenormals flush;
      for (int row = firstRowFrom(from), end = firstRowFrom(to); row < end; row++) {
        if (!spans_[row].empty()) visit(row, spans_[row]);
      }
    });
  }

 private:
  static constexpr size_t kLeastCells = 8192;

  int firstRowFrom(size_t cells) const;
  void count();

  int nx_;
  std::vector<Range> spans_;
  std::vector<size_t> cellsBefore_;  // by row, and one beyond the last
};

}  // namespace freshet::flood
