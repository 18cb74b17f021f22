#pragma once

#include <deque>
#include <map>
#include <vector>

#include "flood/cells/subgrid/conveyance.h"

namespace freshet::flood::subgrid {

// Subgrid terrain in a running model. Whatever has moved, its tables are those of the pixels as they are now,
// with the owners that they had at the start. So a restart finds the same.
class Terrain {
 public:
  // The ground has been tabulated, unless it `mayHaveMoved` since.
  Terrain(Ground given, const Roughness& friction, bool mayHaveMoved, int threads);

  const Ground ground;
  const Roughness roughness;

  size_t cellOf(size_t place) const { return ground.ownerOf(ground.pixelAt(place)); }
  // The level at which its owner's water gets to a pixel. It is kept up to date from the next `renew` on.
  const double* watchReach(size_t place);

  void move(size_t place, double level);
  void moveAll();
  // Returns the cells whose tables have changed. `peaks` over their lowest pixels keep their levels.
  std::vector<uint32_t> renew(const RealArray& peaks);

 private:
  struct Watched {
    size_t place;
    double reach;
  };

  template <class Task>
  void share(const std::vector<uint32_t>& cells, const Task& task) const;
  std::vector<uint32_t> withNeighbours(std::vector<uint32_t> cells) const;
  void renewFaces(const std::vector<uint32_t>& cells) const;
  void renewWatched(const std::vector<uint32_t>& cells);

  int threads_;
  std::multimap<uint32_t, Watched> watched_;  // by cell
  std::vector<uint32_t> moved_, unread_;
};

}  // namespace freshet::flood::subgrid
