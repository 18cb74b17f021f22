#pragma once

#include <cstdint>
#include <vector>

#include "flood/patch.h"

namespace freshet::flood {

// The sweep works through strips of columns, narrow enough for its row buffers to stay in the first cache.
// A strip's buffers hold its own columns and a halo on either side.
constexpr int kStripColumns = 128;
constexpr int kHaloColumns = 4;
constexpr int kOwnColumns = kStripColumns - 2 * kHaloColumns;

// A cell's next state depends on cells this far away.
constexpr int kHaloRows = 3;

// The patch's column at the start of a strip's buffers.
constexpr int stripOrigin(int strip) { return strip * kOwnColumns - kHaloColumns; }

// Where there is water, so that dry land costs nothing: one span of buffer columns per strip and row.
class Activity {
 public:
  explicit Activity(const Patch& patch);

  int strips() const { return strips_; }

  // The sweep reports what is wet after each step.
  void setWet(int strip, int row, Range columns) { wet_.set(index(strip, row), columns); }
  // Counts a cell as wet for one step, since water is about to reach it from outside.
  void wake(int column, int row);

  // Works out the spans of some rows: whatever lies within two cells of water or, in rain, of land.
  // Threads may plan different rows at once.
  void plan(Range rows, bool raining);
  // Rows just beyond the patch have spans too.
  Range active(int strip, int row) const { return active_.get(index(strip, row)); }

  // At most `most` bands of rows, which had about equal work in the last plan.
  void divide(int most, std::vector<Range>& bands) const;

 private:
  struct Spans {
    std::vector<int16_t> from;
    std::vector<int16_t> to;

    explicit Spans(size_t count);
    Range get(size_t index) const { return {from[index], to[index]}; }
    void set(size_t index, Range columns);
    void widen(size_t index, int column);
  };

  static constexpr int kSpareRows = kHaloRows + 1;

  // There is a spare strip on either side, and there are spare rows, which are always dry.
  size_t index(int strip, int row) const {
    return static_cast<size_t>(strip + 1) * static_cast<size_t>(ny_ + 2 * kSpareRows) + (row + kSpareRows);
  }

  int ny_;
  int strips_;
  Spans land_;
  Spans wet_;
  Spans active_;
  std::vector<int32_t> work_;  // per row, in cells
};

}  // namespace freshet::flood
