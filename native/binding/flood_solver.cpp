#include "binding/exports.h"
#include "binding/flood_setup.h"
#include "binding/solver_class.h"
#include "core/pages.h"

namespace freshet::binding {
namespace {

struct Flood {
  using Solver = flood::Solver;

  static flood::Setup read(const Argument& setup) { return readFloodSetup(setup); }
  static size_t bytes(const flood::Setup& setup) { return 24 * setup.patch.cells(); }
  static std::vector<double> readings(Solver& solver) { return solver.gauges().takeReadings(); }
};

Napi::Value adviseField(const Napi::CallbackInfo& info) {
  const RealArray field = Argument(info[0], "field").reals();
  preferHugePages(field.as<void>(), field.size() * (field.isFloat64() ? sizeof(double) : sizeof(float)));
  return info.Env().Undefined();
}

}  // namespace

void exportFloodSolver(Napi::Object exports) {
  exportFunction<adviseField>(exports, "adviseField");
  SolverClass<Flood>::exportAs(exports, "FloodSolver");
}

}  // namespace freshet::binding
