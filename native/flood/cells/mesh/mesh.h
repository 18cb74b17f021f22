#pragma once

#include "flood/cells/mesh/tiled.h"

namespace freshet::flood {

// The polygons of a mesh, each with one level of the ground.
class Mesh final : public Tiled {
 public:
  Mesh(const Fields& fields, Topology topology, Crew& threads, const Numerics& settings);

  void moveGround(size_t place, double ground) override;
  void takeUpGround() override { hasAllMoved_ = true; }

  void start() override;
  double slidingTime(double push) override;
  SweepReport sweep(const Step& step) override;

 private:
  // Each side of a barrier is barred unless that is idle, or `areAllIdle`.
  void setBarriers(bool areAllIdle);
  void renewRelief();

  Relief relief_;
  std::vector<uint32_t> moved_;  // since the relief was renewed
  bool hasAllMoved_ = true;
};

}  // namespace freshet::flood
