#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "flood/patch.h"
#include "hydraulics/boundary_flux.h"

namespace freshet::flood {

// The order is that of SIDES in lib/native.
enum class Side : uint8_t { West, East, South, North };

constexpr bool facesEastOrWest(Side side) { return side == Side::West || side == Side::East; }
// +1 where leaving the cell is moving east or north.
constexpr int outwardSign(Side side) { return side == Side::East || side == Side::North ? 1 : -1; }

// A face that the sweep does not treat like the rest, named by a cell of the model and one of its sides.
struct Mark {
  int column = 0;
  int row = 0;
  Side side = Side::West;
  BoundaryCondition condition;  // set before each step
  double outflow = 0;           // m²/s that left the cell through the face in the last step
};

// The marked faces of a patch, found by row.
class Marks {
 public:
  // Returns the number by which the mark is known.
  uint32_t add(const Patch& patch, size_t cell, Side side);
  // Call this after the last `add`.
  void arrange(const Patch& patch);

  size_t size() const { return marks_.size(); }
  Mark& operator[](uint32_t number) { return marks_[number]; }
  const Mark& operator[](uint32_t number) const { return marks_[number]; }

  // The numbers of the marks on some columns of a row, from west to east.
  std::span<const uint32_t> on(int row, Range columns) const {
    if (row < 0 || row + 1 >= std::ssize(rowStarts_) || rowStarts_[row] == rowStarts_[row + 1]) return {};
    return search(row, columns);
  }

 private:
  std::span<const uint32_t> search(int row, Range columns) const;

  std::vector<Mark> marks_;
  std::vector<uint32_t> ordered_;
  std::vector<uint32_t> rowStarts_;
};

}  // namespace freshet::flood
