#pragma once

#include <functional>
#include <vector>

#include "flood/cells/subgrid/ground.h"

namespace freshet::flood::subgrid {

// Shares out the pixels, and sets the beds, the tables of storage and of the faces, and the bypasses. `hidden` gets
// `hiddenIn` for each cell. Without tables, that is all.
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

  template <class Visit>
  void forEachPair(size_t cell, const Visit& visit) const;
  int sideNearest(size_t cell, size_t other, Side way) const;
  void addStrays(size_t cell, int side, const ReachOf& reachOf, std::vector<Pair>& pairs) const;
  void takeShortSide(size_t cell, int side, const ReachOf& reachOf);
  void writeFace(size_t cell, int side, double whole);

  const Ground& ground_;
  std::vector<double> heights_;
  std::array<std::vector<Pair>, kMostSides> pairs_;
};

}  // namespace freshet::flood::subgrid
