#pragma once

#include <napi.h>

#include <atomic>
#include <functional>
#include <memory>

namespace freshet::binding {

// Long work, done on a thread of its own so that neither the event loop nor libuv's pool waits for it.
struct Job {
  // Runs on that thread, and must return soon after `stop` is set. It may not touch JavaScript.
  std::function<void(const std::atomic<bool>& stop)> work;
  // Runs on JavaScript's thread once the work has returned, and gives the value of the promise.
  std::function<Napi::Value(Napi::Env)> result;
};

// Lets one job at a time run on a native object.
class JobSlot {
 public:
  // `owner` and what it holds stay alive until the job has ended. If JavaScript's thread ends first, the job
  // is stopped and waited for.
  Napi::Promise start(Napi::Object owner, Job job);
  void stop() { flags_->stop = true; }
  // Throws BUSY while a job runs.
  void requireIdle() const;

  struct Flags {
    std::atomic<bool> stop{false};
    bool busy = false;
  };

 private:
  std::shared_ptr<Flags> flags_ = std::make_shared<Flags>();
};

}  // namespace freshet::binding
