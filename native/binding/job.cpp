#include "binding/job.h"

#include <exception>
#include <thread>
#include <utility>

#include "binding/errors.h"
#include "core/error.h"

namespace freshet::binding {
namespace {

struct Running {
  Job job;
  std::shared_ptr<JobSlot::Flags> flags;
  Napi::ObjectReference owner;
  Napi::Promise::Deferred promise;
  std::exception_ptr failure;
  std::thread thread;
};

void settle(napi_env env, napi_value /*callback*/, void* context, void* /*data*/) {
  if (env == nullptr) return;
  auto& running = *static_cast<Running*>(context);
  running.thread.join();
  running.flags->busy = false;
  try {
    try {
      if (running.failure) std::rethrow_exception(running.failure);
      running.promise.Resolve(running.job.result(env));
    } catch (...) {
      running.promise.Reject(translate(env, std::current_exception()).Value());
    }
  } catch (...) {  // NOLINT(bugprone-empty-catch): a worker that is being terminated has nobody left to tell
  }
}

void dispose(napi_env /*env*/, void* data, void* /*hint*/) {
  const std::unique_ptr<Running> running(static_cast<Running*>(data));
  if (!running->thread.joinable()) return;
  running->flags->stop = true;
  running->thread.join();
}

void work(Running* running, napi_threadsafe_function done) {
  try {
    running->job.work(running->flags->stop);
  } catch (...) {
    running->failure = std::current_exception();
  }
  if (napi_call_threadsafe_function(done, nullptr, napi_tsfn_nonblocking) != napi_closing) {
    napi_release_threadsafe_function(done, napi_tsfn_release);
  }
}

}  // namespace

void JobSlot::requireIdle() const {
  if (flags_->busy) throw Error("BUSY", "the model is running; wait for that run to end");
}

Napi::Promise JobSlot::start(Napi::Object owner, Job job) {
  requireIdle();
  const Napi::Env env = owner.Env();
  std::unique_ptr<Running> created(new Running{
      std::move(job), flags_, Napi::Persistent(owner), Napi::Promise::Deferred::New(env), {}, {}});
  napi_threadsafe_function done = nullptr;
  if (napi_create_threadsafe_function(env, nullptr, nullptr, Napi::String::New(env, "freshet"), 0, 1,
                                      created.get(), dispose, created.get(), settle, &done) != napi_ok) {
    throw Napi::Error::New(env);
  }
  Running* running = created.release();
  flags_->stop = false;
  try {
    running->thread = std::thread(work, running, done);
  } catch (...) {
    napi_release_threadsafe_function(done, napi_tsfn_release);
    throw;
  }
  flags_->busy = true;
  return running->promise.Promise();
}

}  // namespace freshet::binding
