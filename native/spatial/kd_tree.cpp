#include "spatial/kd_tree.h"

#include <algorithm>

#include "core/error.h"
#include "spatial/places.h"

namespace freshet::spatial {
namespace {

constexpr size_t kLeafSize = 16;

// Lets in a point whose distance, once the root is taken, equals the radius.
Neighbour limitOf(double radius) {
  double squared = radius * radius;
  while (squared < kInfinity && std::sqrt(std::nextafter(squared, kInfinity)) <= radius) {
    squared = std::nextafter(squared, kInfinity);
  }
  return {squared, UINT32_MAX};
}

}  // namespace

template <size_t kDimensions>
KdTree<kDimensions>::KdTree(const std::array<std::span<const double>, kDimensions>& coordinates) {
  const size_t count = coordinates[0].size();
  if (count > INT32_MAX) throw Error("TOO_LARGE", "a k-d tree holds at most 2147483647 points");
  entries_.resize(count);
  for (uint32_t k = 0; k < count; k++) {
    for (size_t axis = 0; axis < kDimensions; axis++) entries_[k].position[axis] = coordinates[axis][k];
    entries_[k].index = k;
    if (!isFinite(entries_[k].position)) {
      throw invalidArgument("point " + std::to_string(k), "finite coordinates");
    }
  }
  while (firstLeaf_ * kLeafSize < count) firstLeaf_ *= 2;
  nodes_.resize(2 * firstLeaf_);
  if (count > 0) build({1, 0, count});
}

template <size_t kDimensions>
void KdTree<kDimensions>::build(Branch branch) {
  Node node{entries_[branch.from].position, entries_[branch.from].position, UINT32_MAX};
  for (size_t k = branch.from; k < branch.to; k++) {
    for (size_t axis = 0; axis < kDimensions; axis++) {
      node.low[axis] = std::min(node.low[axis], entries_[k].position[axis]);
      node.high[axis] = std::max(node.high[axis], entries_[k].position[axis]);
    }
    node.firstIndex = std::min(node.firstIndex, entries_[k].index);
  }
  nodes_[branch.node] = node;
  if (branch.node >= firstLeaf_) return;
  size_t widest = 0;
  for (size_t axis = 1; axis < kDimensions; axis++) {
    if (node.high[axis] - node.low[axis] > node.high[widest] - node.low[widest]) widest = axis;
  }
  Entry* first = entries_.data();
  std::nth_element(
      first + branch.from, first + branch.lower().to, first + branch.to,
      [widest](const Entry& a, const Entry& b) { return a.position[widest] < b.position[widest]; });
  build(branch.lower());
  build(branch.upper());
}

template <size_t kDimensions>
Neighbour KdTree<kDimensions>::bound(size_t node, const Position& position) const {
  const Node& box = nodes_[node];
  double squared = 0;
  for (size_t axis = 0; axis < kDimensions; axis++) {
    const double gap = std::min(std::max(position[axis], box.low[axis]), box.high[axis]) - position[axis];
    squared += gap * gap;
  }
  return {squared, box.firstIndex};
}

template <size_t kDimensions>
template <class Take>
void KdTree<kDimensions>::search(const Position& position, const Neighbour& limit, const Take& take) const {
  if (entries_.empty() || !isFinite(position)) return;
  struct Pending {
    Branch branch;
    Neighbour bound;
  };
  // One entry for each level at most, and there are fewer than 32.
  std::array<Pending, 32> pending;
  size_t waiting = 0;
  pending[waiting++] = {{1, 0, entries_.size()}, bound(1, position)};
  while (waiting > 0) {
    Pending here = pending[--waiting];
    while (here.bound < limit && here.branch.node < firstLeaf_) {
      const Pending lower{here.branch.lower(), bound(2 * here.branch.node, position)};
      const Pending upper{here.branch.upper(), bound(2 * here.branch.node + 1, position)};
      const bool lowerFirst = lower.bound < upper.bound;
      pending[waiting++] = lowerFirst ? upper : lower;
      here = lowerFirst ? lower : upper;
    }
    if (!(here.bound < limit)) continue;
    for (size_t k = here.branch.from; k < here.branch.to; k++) {
      Neighbour candidate{0, entries_[k].index};
      for (size_t axis = 0; axis < kDimensions; axis++) {
        const double gap = entries_[k].position[axis] - position[axis];
        candidate.distanceSquared += gap * gap;
      }
      if (candidate < limit) take(candidate);
    }
  }
}

template <size_t kDimensions>
void KdTree<kDimensions>::nearest(const Position& position, size_t count, double radius,
                                  std::vector<Neighbour>& found) const {
  found.clear();
  if (count == 0) return;
  Neighbour limit = limitOf(radius);
  if (count == 1) {
    search(position, limit, [&](const Neighbour& candidate) { limit = candidate; });
    if (limit.index != UINT32_MAX) found.push_back(limit);
    return;
  }
  search(position, limit, [&](const Neighbour& candidate) {
    if (found.size() == count) {
      std::pop_heap(found.begin(), found.end());
      found.pop_back();
    }
    found.push_back(candidate);
    std::push_heap(found.begin(), found.end());
    if (found.size() == count) limit = found.front();
  });
  std::sort_heap(found.begin(), found.end());
}

template <size_t kDimensions>
void KdTree<kDimensions>::within(const Position& position, double radius,
                                 std::vector<Neighbour>& found) const {
  found.clear();
  search(position, limitOf(radius), [&](const Neighbour& candidate) { found.push_back(candidate); });
}

template class KdTree<2>;
template class KdTree<3>;

}  // namespace freshet::spatial
