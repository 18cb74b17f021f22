#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "river/open_end.h"

namespace freshet::river {

// A run of cells with nothing but plain faces between them: a reach, or its part between two structures.
struct Channel {
  size_t first = 0;
  size_t last = 0;
};

struct End {
  size_t channel = 0;
  bool isDownstream = false;
};

// A cell stands for the water around one section.
struct CellSetup {
  Table table;
  double bed;
  double behind;  // from the section to the cell's upstream face; zero at the end of a reach
  double ahead;
  double grain;        // Colebrook's roughness height, or negative under another law
  double contraction;  // the shares of a change in velocity head that are lost
  double expansion;
};

// The state, in the caller's memory.
struct Water {
  std::span<double> area;
  std::span<double> discharge;
  std::span<double> depth;    // follows from the area
  std::span<double> passing;  // the mean of the fluxes through a cell's faces in the last step
  std::span<double> maxDepth;
};

// The Saint-Venant equations in wetted area A and discharge Q, for the level η:
//
//   ∂A/∂t + ∂Q/∂x = 0
//   ∂Q/∂t + ∂(Q²/A)/∂x + g A ∂η/∂x = -g A Q |Q| / K²
//
// A step is `predict`, then `impose` on every end, then `update`.
class Channels {
 public:
  Channels(const std::vector<CellSetup>& cells, std::vector<Channel> channels, const Water& water);

  size_t size() const { return cells_.size(); }
  size_t cellAt(End end) const {
    return end.isDownstream ? channels_[end.channel].last : channels_[end.channel].first;
  }
  double length(size_t cell) const { return cells_[cell].length; }
  const Water& water() const { return water_; }

  // Takes up a state that did not come from `update`, to the same bits.
  void survey();
  void addVolume(size_t cell, double volume);
  // The wave speed of a cell if it held that much more.
  double speedWith(size_t cell, double volume) const;
  double storedVolume() const;
  // The highest wave speed over length, and its cell. It is NaN if a cell is unsound.
  double rate() const { return rate_; }
  size_t fastestCell() const { return fastest_; }

  void predict(double dt);
  // From the cell itself, or from its face half a step on.
  OpenEnd endNow(End end) const;
  OpenEnd endPredicted(End end) const;
  // No end may let out more than this in a step.
  double mostOutflow(End end, double dt) const;
  void impose(End end, const OpenEnd& open, const EndState& state);
  void update(double dt);
  // From now on, pulls the water towards its own mean over about so many steps. That stills any swing faster
  // than this and leaves a steady flow as it is (selective frequency damping, Åkervik et al. 2006), but keeps
  // no volume.
  void damp(double steps);

 private:
  struct Cell : CellSetup {
    double length;
    double perLength;
    double perGap;       // to the next section
    const Layer* layer;  // hints for the searches: of the cell, and at its two faces
    const Layer* layerBehind;
    const Layer* layerAhead;
    double h = 0;  // zero if it is dry
    double u = 0;
    double width = 0;
    double perArea = 0;
    double drag = 0;  // friction slows the discharge by drag × Q²
  };
  struct Side {
    double depth;
    double level;  // above the cell's old level
    double discharge;
  };
  struct Predicted {
    Side behind, ahead;
    double gravity;  // the force of the surface's slope within the cell
  };
  struct Flux {
    double mass = 0;
    double behind = 0;  // momentum, less the thrust of the water on that side
    double ahead = 0;
  };

  // Works out a cell from its area, and slows it by the friction of `dt` seconds.
  void derive(size_t i, double dt);
  void findRate();
  void pullToMeans();
  // Its slopes come from the gaps after two cells: those on either side of it, or at an end the two nearest.
  void predictCell(size_t i, size_t behind, size_t ahead, double dt);
  void predictLoneCell(size_t i);
  Flux fluxAfter(size_t i);
  void limitOutflows(size_t channel, double dt);
  // A channel's faces are numbered like its cells, shifted by the number of the channel.
  Flux& faceAt(End end) { return fluxes_[cellAt(end) + end.channel + (end.isDownstream ? 1 : 0)]; }

  std::vector<Cell> cells_;
  std::vector<Channel> channels_;
  Water water_;
  std::vector<Predicted> predicted_;
  std::vector<Flux> fluxes_;
  std::vector<double> means_;  // of area and discharge, while it is damped
  double forgetting_ = 0;
  double rate_ = 0;
  size_t fastest_ = 0;
};

}  // namespace freshet::river
