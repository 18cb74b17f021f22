#include <algorithm>
#include <cmath>
#include <optional>
#include <variant>
#include <vector>

#include "binding/argument.h"
#include "binding/errors.h"
#include "binding/exports.h"
#include "spatial/chunks.h"
#include "spatial/kd_tree.h"
#include "spatial/places.h"
#include "spatial/visiting_order.h"

namespace freshet::binding {
namespace {

using spatial::KdTree;
using spatial::Neighbour;
using Found = std::vector<Neighbour>;

// The first arguments of every call: x, y, and z for a tree in three dimensions.
template <size_t kDimensions>
std::array<std::span<const double>, kDimensions> readCoordinates(const Napi::CallbackInfo& info) {
  constexpr std::array kNames{"x", "y", "z"};
  std::array<std::span<const double>, kDimensions> lists;
  for (size_t axis = 0; axis < kDimensions; axis++) {
    const size_t length = axis == 0 ? Argument::kAnyLength : lists[0].size();
    lists[axis] = Argument(info[axis], kNames[axis]).view<const double>(length);
  }
  if (lists[0].size() > INT32_MAX) throw invalidArgument("x", "at most 2147483647 points");
  return lists;
}

// Calls answer(tree, query, position, found) for each query. Neighbouring queries are answered one after
// another, as they need the same part of the tree in the cache.
template <size_t kDimensions, class Answer>
void forEachQuery(const KdTree<kDimensions>& tree, const Napi::CallbackInfo& info, const Answer& answer) {
  const auto lists = readCoordinates<kDimensions>(info);
  const auto threads = static_cast<int>(Argument(info[4], "threads").integer(1, 1024));
  const std::vector<uint32_t> order = spatial::visitingOrder(lists[0], lists[1]);
  constexpr size_t kChunk = 1024;
  spatial::inChunks(order.size(), kChunk, threads, [&](size_t from, size_t to) {
    std::vector<std::array<double, kDimensions>> positions(to - from);
    for (size_t k = from; k < to; k++) {
      for (size_t axis = 0; axis < kDimensions; axis++) positions[k - from][axis] = lists[axis][order[k]];
    }
    Found found;
    for (size_t k = from; k < to; k++) answer(tree, size_t{order[k]}, positions[k - from], found);
  });
}

// The arrays that JavaScript has made for the answers.
struct Answers {
  std::span<int32_t> indices;
  std::span<double> distances;

  Answers(const Napi::CallbackInfo& info, size_t length)
      : indices(Argument(info[6], "indices").view<int32_t>(length)),
        distances(Argument(info[7], "distances").view<double>(indices.size())) {}

  void write(size_t from, size_t to, const Found& found) const {
    if (from > to || to > indices.size()) throw invalidArgument("offsets", "places in the list of indices");
    for (size_t k = 0; k < to - from; k++) {
      indices[from + k] = k < found.size() ? static_cast<int32_t>(found[k].index) : -1;
      distances[from + k] = k < found.size() ? std::sqrt(found[k].distanceSquared) : spatial::kInfinity;
    }
  }
};

// Each method takes (x, y, z, radius, threads), and then its own arguments.
class PointIndex : public Napi::ObjectWrap<PointIndex> {
 public:
  explicit PointIndex(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    guarded(info.Env(), [&] {
      if (info[2].IsUndefined()) {
        tree_.emplace(KdTree<2>(readCoordinates<2>(info)));
      } else {
        tree_.emplace(KdTree<3>(readCoordinates<3>(info)));
      }
    });
    // The garbage collector would otherwise take a tree of any size for a small object.
    bytes_ = 40 * static_cast<int64_t>(queryCount(info));
    Napi::MemoryManagement::AdjustExternalMemory(info.Env(), bytes_);
  }

  void Finalize(Napi::Env env) override {
    int64_t total = 0;
    napi_adjust_external_memory(env, -bytes_, &total);
  }

  // (count, indices, distances)
  void nearest(const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      const double radius = readRadius(info);
      const size_t count = Argument(info[5], "count").integer(1, INT32_MAX);
      const Answers answers(info, count * queryCount(info));
      ask(info, [&](const auto& tree, size_t query, const auto& position, Found& found) {
        tree.nearest(position, count, radius, found);
        answers.write(query * count, (query + 1) * count, found);
      });
    });
  }

  // (counts)
  void countWithin(const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      const double radius = readRadius(info);
      const auto counts = Argument(info[5], "counts").view<uint32_t>(queryCount(info));
      ask(info, [&](const auto& tree, size_t query, const auto& position, Found& found) {
        tree.within(position, radius, found);
        counts[query] = found.size();
      });
    });
  }

  // (offsets, indices, distances)
  void within(const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      const double radius = readRadius(info);
      const auto offsets = Argument(info[5], "offsets").view<const uint32_t>(queryCount(info) + 1);
      const Answers answers(info, offsets.back());
      ask(info, [&](const auto& tree, size_t query, const auto& position, Found& found) {
        tree.within(position, radius, found);
        std::sort(found.begin(), found.end());
        answers.write(offsets[query], offsets[query + 1], found);
      });
    });
  }

 private:
  static size_t queryCount(const Napi::CallbackInfo& info) { return readCoordinates<1>(info)[0].size(); }

  static double readRadius(const Napi::CallbackInfo& info) {
    const Argument radius(info[3], "radius");
    if (radius.number() < 0) throw radius.invalid("at least 0");
    return radius.number();
  }

  template <class Answer>
  void ask(const Napi::CallbackInfo& info, const Answer& answer) const {
    if (tree_) std::visit([&](const auto& tree) { forEachQuery(tree, info, answer); }, *tree_);
  }

  std::optional<std::variant<KdTree<2>, KdTree<3>>> tree_;
  int64_t bytes_ = 0;
};

}  // namespace

void exportPointIndex(Napi::Object exports) {
  exports["PointIndex"] =
      PointIndex::DefineClass(exports.Env(), "PointIndex",
                              {PointIndex::InstanceMethod("nearest", &PointIndex::nearest),
                               PointIndex::InstanceMethod("countWithin", &PointIndex::countWithin),
                               PointIndex::InstanceMethod("within", &PointIndex::within)});
}

}  // namespace freshet::binding
