#pragma once

#include <array>
#include <vector>

#include "flood/cells/raster/patch.h"
#include "flood/loop/gauges.h"

namespace freshet::flood {

// A weir, levee, gate or bridge on subgrid terrain. It stands on the faces of pixels, which the tables have
// closed. What passes each of them goes from the owner of one pixel to that of the other, within the sweep.
class BarredStrips {
 public:
  BarredStrips(Block& cells, Crossing* crossing) : cells_(cells), crossing_(crossing) {}

  // On the west or south face of a pixel. Flow into that counts with `sign`. Any barrier must stay in place.
  void add(size_t place, Side side, double sign, const Barrier* barrier);
  // After the last of those.
  void mark();

  void offer(double dt);
  void count(double dt);

 private:
  // A cell beside some strips, during a step.
  struct Pond {
    size_t cell = 0;
    double level = 0;
    double floor = 0;  // the mean of its wet ground
    double u = 0, v = 0;
    double passing = 0;  // the length of its strips that water passes
    double demand = 0;   // m³/s
  };

  struct Shore {
    size_t pond = 0;
    Strip strip;
    Seam seam;
  };

  // Behind it, and ahead.
  struct Barred {
    std::array<Shore, 2> shores;
    Side side;
    double sign;
    const Barrier* barrier;
    FaceFlux flux{};
  };

  // A probe that counts what passes a strip.
  struct Witness {
    size_t strip;
    uint32_t probe;
    double share;
  };

  static bool isWeir(const Barred& one) {
    return one.barrier != nullptr && one.barrier->opening.law == StructureLaw::Weir;
  }
  bool isReached(const Barred& one) const;
  Bank bankOf(const Barred& one, size_t shore) const;
  double riseOf(const Pond& pond, double dt) const;
  FaceFlux fluxOver(const Barred& one, double dt) const;
  std::vector<std::pair<size_t, Face>> wayBetween(size_t from, size_t to) const;
  void findWitnesses();

  Block& cells_;
  Crossing* crossing_;
  std::vector<Pond> ponds_;
  std::vector<Barred> strips_;
  std::optional<std::vector<Witness>> witnesses_;
};

}  // namespace freshet::flood
