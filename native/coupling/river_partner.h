#pragma once

#include <array>
#include <string>
#include <vector>

#include "coupling/drain_port.h"
#include "flood/loop/feature.h"
#include "flood/loop/gauges.h"
#include "river/solver.h"

namespace freshet::coupling {

// A stretch of bank between one cell of the flood and the river.
struct BankLink {
  uint32_t cell = 0;
  // The river's cells on either side of it, and the share of the second in its level and its water.
  std::array<uint32_t, 2> sections{};
  double share = 0;
  double length = 0;
  double crest = 0;  // above the flood's datum; the cell's ground holds the water back too
  double coefficient = 0;
  flood::Crossing* crossing = nullptr;
  bool isSharp = false;
  const double* reach = nullptr;  // on subgrid terrain, the level at which the cell's water gets to the bank
};

// An end of a reach that opens onto some cells of the flood.
struct EndLink {
  size_t boundary = 0;  // of the river, whose law this replaces
  std::vector<uint32_t> cells;
  double outwardX = 0, outwardY = 0;
  flood::Crossing* crossing = nullptr;
};

struct Links {
  std::string name;
  double datum = 0;
  std::vector<BankLink> banks;
  std::vector<EndLink> ends;
  Account* account = nullptr;  // in the river's own ledger
  // In the caller's memory: until then the river sheds what it had above its banks at the start, which is no
  // peak.
  const double* settlesAt = nullptr;
  std::vector<RiverMouth> mouths{};  // of a pipe network
};

// A river that takes steps of its own within each of a flood's, and trades water with it in every one of
// them.
class RiverPartner final : public flood::Feature {
 public:
  RiverPartner(flood::Block& cells, river::Setup setup, Links links);

  double storedVolume() override { return solver_.storedVolume(); }
  StepLimit limit(double from, double to) override;
  void beforeSweep(double from, double to) override;

 private:
  // A section's water while the banks take their turns.
  struct Section {
    double level = 0;
    double volume = 0;
    double gained = 0;
  };

  void measure();
  double levelAt(const BankLink& link) const;
  double crestOf(const BankLink& link) const {
    return std::max(link.crest, link.reach != nullptr ? *link.reach : cells_.bed[link.cell]);
  }
  double dischargeOver(const BankLink& link) const;
  void spill(const BankLink& link, double dt);
  double outflowThrough(const EndLink& link, double dt);
  void step(double from, double to);

  flood::Block& cells_;
  river::Solver solver_;
  Links links_;
  std::vector<Section> sections_;
  std::vector<Account> passed_;  // by end
};

}  // namespace freshet::coupling
