#pragma once

#include <memory>

#include "binding/argument.h"
#include "binding/errors.h"
#include "binding/job.h"
#include "core/stepping.h"

namespace freshet::binding {

// A `Solver` of lib/native. `Kind` names the native solver, and has:
//
//   read(Argument)     its checked set-up
//   bytes(Setup)       about how much shared memory that uses
//   readings(Solver)   what its gauges have read since the last call
//
// A solver that has `stepOnce` gets the method `step` too, and one that has `change` gets that, `show` and
// `readGauges`.
template <class Kind>
class SolverClass : public Napi::ObjectWrap<SolverClass<Kind>> {
 public:
  static void exportAs(Napi::Object exports, const char* name) {
    using Self = SolverClass;
    std::vector methods{Self::InstanceMethod("advance", &Self::advance),
                        Self::InstanceMethod("stop", &Self::stop),
                        Self::InstanceMethod("storedVolume", &Self::storedVolume)};
    if constexpr (requires { &Kind::Solver::stepOnce; })
      methods.push_back(Self::InstanceMethod("step", &Self::step));
    if constexpr (requires { &Kind::Solver::change; })
      methods.insert(methods.end(), {Self::InstanceMethod("change", &Self::change),
                                     Self::InstanceMethod("show", &Self::show),
                                     Self::InstanceMethod("readGauges", &Self::readGauges)});
    exports[name] = Self::DefineClass(exports.Env(), name, methods);
  }

  explicit SolverClass(const Napi::CallbackInfo& info) : Napi::ObjectWrap<SolverClass>(info) {
    guarded(info.Env(), [&] {
      auto setup = Kind::read({info[0], "setup", &held_});
      held_.check();
      const auto bytes = static_cast<int64_t>(Kind::bytes(setup));
      solver_ = std::make_shared<typename Kind::Solver>(std::move(setup));
      // The collector does not count shared memory, and would let dropped models pile up.
      claimed_ = bytes;
      Napi::MemoryManagement::AdjustExternalMemory(info.Env(), claimed_);
    });
  }

  void Finalize(Napi::BasicEnv env) override { Napi::MemoryManagement::AdjustExternalMemory(env, -claimed_); }

 private:
  static Napi::Object describe(Napi::Env env, const Outcome& outcome) {
    Napi::Object object = Napi::Object::New(env);
    object["ending"] = static_cast<int>(outcome.ending);
    object["cell"] = static_cast<double>(outcome.cell);
    object["dt"] = outcome.dt;
    return object;
  }

  Napi::Value step(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&]() -> Napi::Value {
      const double dt = Argument(info[0], "dt").finite();
      slot_.requireIdle();
      held_.check();
      const Outcome outcome = solver_->stepOnce(dt);
      if (outcome.ending == Ending::Reached) return Napi::Number::New(info.Env(), outcome.dt);
      return describe(info.Env(), outcome);
    });
  }

  Napi::Value advance(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      const double until = Argument(info[0], "until").number();
      const double lastStep = Argument(info[1], "lastStep").number();
      held_.check();
      auto outcome = std::make_shared<Outcome>();
      const auto work = [=, solver = solver_](const std::atomic<bool>& stop) {
        *outcome = solver->advance(until, lastStep, stop);
      };
      const auto result = [=, solver = solver_](Napi::Env env) {
        Napi::Object object = describe(env, *outcome);
        object["storedBefore"] = outcome->storedBefore;
        object["storedAfter"] = outcome->storedAfter;
        object["readings"] = toTypedArray(env, Kind::readings(*solver));
        return object;
      };
      return slot_.start(this->Value(), {work, result});
    });
  }

  void change(const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      slot_.requireIdle();
      held_.check();
      solver_->change(Argument(info[0], "setup"));
    });
  }

  void show(const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      slot_.requireIdle();
      held_.check();
      solver_->show();
    });
  }

  Napi::Value readGauges(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      slot_.requireIdle();
      held_.check();
      std::vector<double> values;
      solver_->solver().gauges().read(values);
      return toTypedArray(info.Env(), values);
    });
  }

  void stop(const Napi::CallbackInfo& /*info*/) { slot_.stop(); }

  Napi::Value storedVolume(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      slot_.requireIdle();
      held_.check();
      return Napi::Number::New(info.Env(), solver_->storedVolume());
    });
  }

  int64_t claimed_ = 0;
  Held held_;
  JobSlot slot_;
  std::shared_ptr<typename Kind::Solver> solver_;
};

}  // namespace freshet::binding
