#pragma once

#include <functional>
#include <vector>

#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

// Shares out the pixels, and sets the beds, the tables of storage and of the faces, and the bypasses.
// `hidden` gets `hiddenIn` for each cell.
void tabulateGround(const Ground& ground, const RealArray& hidden, int threads);

// Tabulates one cell after the other.
class Tabulator {
 public:
  using ReachOf = std::function<double(Pixel)>;

  explicit Tabulator(const Ground& ground) : ground_(ground) {}

  void writeStorage(size_t cell);
  // Once it and the cells around have their beds.
  void writeFaces(size_t cell, const ReachOf& reachOf);

 private:
  // Two pixels across a face. Water crosses once it has reached both, so a face lies no lower than the pass.
  struct Pair {
    double sill, length;

    auto operator<=>(const Pair&) const = default;
  };

  void takeShortSide(size_t cell, int side, const ReachOf& reachOf);
  void writeFace(size_t cell, int side, double most, double length);

  const Ground& ground_;
  std::vector<double> heights_;
  std::array<std::vector<Pair>, kMostSides> pairs_;
};

}  // namespace freshet::flood::subgrid
