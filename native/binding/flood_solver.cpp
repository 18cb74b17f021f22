#include <memory>

#include "binding/argument.h"
#include "binding/errors.h"
#include "binding/exports.h"
#include "binding/flood_setup.h"
#include "binding/job.h"
#include "core/pages.h"
#include "flood/solver.h"

namespace freshet::binding {
namespace {

class FloodSolver : public Napi::ObjectWrap<FloodSolver> {
 public:
  explicit FloodSolver(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    guarded(info.Env(), [&] {
      flood::Setup setup = readFloodSetup({info[0], "setup", &held_});
      held_.check();
      const auto bytes = static_cast<int64_t>(setup.patch.cells()) * kBytesPerCell;
      solver_ = std::make_shared<flood::Solver>(std::move(setup));
      Napi::MemoryManagement::AdjustExternalMemory(info.Env(), claimed_ = bytes);
    });
  }

  Napi::Value advance(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      const double until = Argument(info[0], "until").number();
      const double lastStep = Argument(info[1], "lastStep").number();
      held_.check();
      auto outcome = std::make_shared<flood::Outcome>();
      const auto work = [=, solver = solver_](const std::atomic<bool>& stop) {
        *outcome = solver->advance(until, lastStep, stop);
      };
      const auto result = [=, solver = solver_](Napi::Env env) {
        Napi::Object object = Napi::Object::New(env);
        object["ending"] = static_cast<int>(outcome->ending);
        object["cell"] = static_cast<double>(outcome->cell);
        object["dt"] = outcome->dt;
        object["storedBefore"] = outcome->storedBefore;
        object["storedAfter"] = outcome->storedAfter;
        object["readings"] = toTypedArray(env, solver->gauges().takeReadings());
        return object;
      };
      return slot_.start(Value(), {work, result});
    });
  }

  void Finalize(Napi::BasicEnv env) override { Napi::MemoryManagement::AdjustExternalMemory(env, -claimed_); }

  void stop(const Napi::CallbackInfo& /*info*/) { slot_.stop(); }

  Napi::Value storedVolume(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      slot_.requireIdle();
      held_.check();
      return Napi::Number::New(info.Env(), solver_->storedVolume());
    });
  }

 private:
  // The collector does not count shared memory, and would let dropped models pile up.
  static constexpr int64_t kBytesPerCell = 24;

  int64_t claimed_ = 0;
  Held held_;
  JobSlot slot_;
  std::shared_ptr<flood::Solver> solver_;
};

Napi::Value adviseField(const Napi::CallbackInfo& info) {
  const RealArray field = Argument(info[0], "field").reals();
  preferHugePages(field.as<void>(), field.size() * (field.isFloat64() ? sizeof(double) : sizeof(float)));
  return info.Env().Undefined();
}

}  // namespace

void exportFloodSolver(Napi::Object exports) {
  exportFunction<adviseField>(exports, "adviseField");
  exports["FloodSolver"] =
      FloodSolver::DefineClass(exports.Env(), "FloodSolver",
                               {FloodSolver::InstanceMethod("advance", &FloodSolver::advance),
                                FloodSolver::InstanceMethod("stop", &FloodSolver::stop),
                                FloodSolver::InstanceMethod("storedVolume", &FloodSolver::storedVolume)});
}

}  // namespace freshet::binding
