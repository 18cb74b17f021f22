#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "flood/cells/range.h"
#include "hydraulics/barrier.h"
#include "hydraulics/boundary_flux.h"

namespace freshet::flood {

// A face between two blocks, as one of them sees it during one step.
struct Seam {
  // From the cell to one of its own size beyond the face, outwards.
  double depthChange = 0, bedChange = 0, normalChange = 0, alongChange = 0;
  OutwardFlux flux{};
  double sharedDepth = 0;  // the part of the face that has water on both sides
  bool isFirm = false;     // the other block has already had this water, so none of it can be held back
};

// The face of one pixel of subgrid terrain. Its mark names its own side, by the compass.
struct Strip {
  size_t place = 0;
  double length = 0;
  const double* bed = nullptr;  // the level at which its cell's water gets to it
};

// A face that the sweep does not treat like the rest, named by a cell of the model and one of its sides. It
// is open unless it is a seam or one side of a barrier. All three are set before each step.
struct Mark {
  int column = 0;
  int row = 0;
  uint8_t side = 0;
  bool isIdle = false;  // a barrier that is out of the way
  const Barrier* barrier = nullptr;
  const Seam* seam = nullptr;
  BoundaryCondition condition;
  std::optional<Strip> strip;  // to which the condition or the seam's flux applies, if not to the whole face
  double outflow = 0;          // m²/s that left the cell through the face in the last step

  bool isOpen() const { return barrier == nullptr && seam == nullptr; }
};

// The marked faces of a block, found by the rows that its sweep takes: those of a raster, or a mesh's tiles.
class Marks {
 public:
  explicit Marks(size_t rowCells) : rowCells_(rowCells) {}

  // Returns the number by which the mark is known.
  uint32_t add(size_t cell, uint32_t side);
  // Call this after the last `add`.
  void arrange();

  uint32_t size() const { return static_cast<uint32_t>(marks_.size()); }
  Mark& operator[](uint32_t number) { return marks_[number]; }
  const Mark& operator[](uint32_t number) const { return marks_[number]; }
  auto begin() const { return marks_.begin(); }
  auto end() const { return marks_.end(); }
  size_t cellOf(const Mark& mark) const { return mark.column + mark.row * rowCells_; }

  // The numbers of the marks on some columns of a row, from the first to the last.
  std::span<const uint32_t> on(int row, Range columns) const {
    if (row < 0 || row >= std::ssize(rowSpans_) || overlap(rowSpans_[row], columns).empty()) return {};
    return search(row, columns);
  }
  // Calls visit(column, numbers) for each of those cells that has any.
  template <class Visit>
  void forEachCell(int row, Range columns, const Visit& visit) const {
    for (auto numbers = on(row, columns); !numbers.empty();) {
      const int column = marks_[numbers[0]].column;
      size_t count = 0;
      while (count < numbers.size() && marks_[numbers[count]].column == column) count++;
      visit(column, numbers.first(count));
      numbers = numbers.subspan(count);
    }
  }

 private:
  std::span<const uint32_t> search(int row, Range columns) const;

  size_t rowCells_;
  std::vector<Mark> marks_;
  std::vector<uint32_t> ordered_;
  std::vector<uint32_t> rowStarts_;
  std::vector<Range> rowSpans_;  // from the first marked column to the last, up to the last marked row
};

}  // namespace freshet::flood
