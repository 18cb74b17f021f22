#include "binding/exports.h"
#include "binding/river_setup.h"
#include "binding/solver_class.h"

namespace freshet::binding {
namespace {

struct River {
  using Solver = river::Solver;

  static river::Setup read(const Argument& setup) { return readRiverSetup(setup); }
  static size_t bytes(const river::Setup& setup) {
    return 480 * setup.cells.size() + sizeof(Layer) * setup.layers.size() +
           sizeof(river::Spread) * setup.spreads.size();
  }
  static std::vector<double> readings(Solver& /*solver*/) { return {}; }
};

}  // namespace

void exportRiverSolver(Napi::Object exports) { SolverClass<River>::exportAs(exports, "RiverSolver"); }

}  // namespace freshet::binding
