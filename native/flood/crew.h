#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/team.h"
#include "flood/patch.h"

namespace freshet::flood {

// The threads of one model. It has them only while it advances, so that an idle model holds none.
class Crew {
 public:
  explicit Crew(int threads) : threads_(threads) {}

  void summon() { team_ = std::make_unique<Team>(); }
  void dismiss() { team_.reset(); }
  int size() const { return team_ ? threads_ : 1; }

  // Calls task(0) to task(count - 1), as Team::run does.
  template <class Task>
  void run(size_t count, const Task& task) {
    if (count == 1) return task(0);
    team_->run(static_cast<int>(count), task);
  }

  // Its own rows in bands of equal height, with `leastCells` each unless there is only one.
  std::vector<Range> evenBands(const Patch& patch, size_t leastCells) const {
    const Range own = patch.ownRows();
    const int height = own.to - own.from;
    const auto count =
        static_cast<int64_t>(std::clamp<size_t>(patch.cells() / leastCells, 1, std::min(size(), height)));
    const auto edge = [&](int64_t k) { return own.from + static_cast<int>(height * k / count); };
    std::vector<Range> bands;
    for (int64_t k = 0; k < count; k++) bands.push_back({edge(k), edge(k + 1)});
    return bands;
  }

  // Calls visit(cell, row) for every cell. Each row stays with one thread.
  template <class Visit>
  void forEachCell(const Patch& patch, const Visit& visit) {
    const std::vector<Range> bands = evenBands(patch, 2048);
    run(bands.size(), [&](int k) {
      for (int row = bands[k].from; row < bands[k].to; row++) {
        const size_t start = static_cast<size_t>(row) * patch.nx;
        for (size_t cell = start; cell < start + patch.nx; cell++) visit(cell, row);
      }
    });
  }

 private:
  int threads_;
  std::unique_ptr<Team> team_;
};

}  // namespace freshet::flood
