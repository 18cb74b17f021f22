#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace freshet::spatial {

// Of two points at the same distance, the one that was listed first is the nearer.
struct Neighbour {
  double distanceSquared;
  uint32_t index;

  bool operator<(const Neighbour& other) const {
    return distanceSquared < other.distanceSquared ||
           (distanceSquared == other.distanceSquared && index < other.index);
  }
};

// A k-d tree (Bentley 1975) in two or three dimensions, split at medians, with a tight box at every node.
// It keeps its own copy of the points, in the order of its leaves. Any number of threads may search it.
template <size_t kDimensions>
class KdTree {
 public:
  using Position = std::array<double, kDimensions>;

  // One list for each axis, all of one length. Throws unless every coordinate is finite.
  explicit KdTree(const std::array<std::span<const double>, kDimensions>& coordinates);

  size_t size() const { return entries_.size(); }

  // Up to `count` points no further than `radius`, nearest first. A position that is not finite has none.
  void nearest(const Position& position, size_t count, double radius, std::vector<Neighbour>& found) const;

  // All points no further than `radius`, in no particular order.
  void within(const Position& position, double radius, std::vector<Neighbour>& found) const;

 private:
  struct Entry {
    Position position;
    uint32_t index;
  };

  // Node k has the children 2k and 2k + 1, which hold the lower and the upper half of its entries.
  struct Node {
    Position low;
    Position high;
    uint32_t firstIndex;
  };

  struct Branch {
    size_t node;
    size_t from;
    size_t to;

    Branch lower() const { return {2 * node, from, (from + to) / 2}; }
    Branch upper() const { return {2 * node + 1, (from + to) / 2, to}; }
  };

  void build(Branch branch);
  // No point of the node is nearer than this.
  Neighbour bound(size_t node, const Position& position) const;
  // Offers `take` every point that is nearer than `limit`, which `take` may lower.
  template <class Take>
  void search(const Position& position, const Neighbour& limit, const Take& take) const;

  std::vector<Entry> entries_;
  std::vector<Node> nodes_;
  size_t firstLeaf_ = 1;
};

}  // namespace freshet::spatial
