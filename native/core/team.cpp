#include "core/team.h"

#include <chrono>
#include <utility>

#ifdef __linux__
#include <sched.h>
#endif

namespace freshet {
namespace {

// Waking a sleeper costs tens of microseconds, as much as a whole step of a small model. Yielding rather
// than spinning blindly lets more threads than cores make progress.
void awaitChange(const std::atomic<uint32_t>& counter, uint32_t old) {
  constexpr int kSpins = 2000;
  constexpr std::chrono::microseconds kPatience(1000);
  const auto changed = [&] { return counter.load(std::memory_order_acquire) != old; };
  for (int spin = 0; spin < kSpins; spin++) {
    if (changed()) return;
  }
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (!changed() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
  counter.wait(old, std::memory_order_acquire);
}

// Linux, above all in a virtual machine, can leave two threads that yield to each other on one core for
// hundreds of milliseconds while another core idles. So a member that finds itself on the leader's core steps
// aside, and is then free to run anywhere again. On a busy machine that does not help, so it is not tried
// often.
#ifdef __linux__
thread_local std::chrono::steady_clock::time_point nextMove;

int currentCore() { return sched_getcpu(); }

void leaveCore(int core) {
  if (core < 0 || core >= CPU_SETSIZE || currentCore() != core) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < nextMove) return;
  nextMove = now + std::chrono::milliseconds(10);
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0) sched_setaffinity(0, sizeof allowed, &allowed);
}
#else
int currentCore() { return -1; }
void leaveCore(int /*core*/) {}
#endif

void advance(std::atomic<uint32_t>& counter) {
  counter.fetch_add(1);
  counter.notify_one();
}

}  // namespace

Team::~Team() {
  task_ = nullptr;
  for (auto& worker : workers_) advance(worker->asked);
  for (auto& worker : workers_) worker->thread.join();
}

void Team::serve(Worker& worker, int member) {
  for (uint32_t served = 0;; served++) {
    awaitChange(worker.asked, served);
    if (task_ == nullptr) return;
    leaveCore(leadersCore_);
    try {
      (*task_)(member);
    } catch (...) {
      worker.failure = std::current_exception();
    }
    advance(worker.done);
  }
}

void Team::run(int members, const std::function<void(int)>& task) {
  if (members <= 1) return task(0);
  const auto others = static_cast<size_t>(members - 1);
  const bool isNew = workers_.size() < others;
  workers_.reserve(others);
  while (workers_.size() < others) {
    auto worker = std::make_unique<Worker>();
    worker->thread =
        std::thread(&Team::serve, this, std::ref(*worker), static_cast<int>(workers_.size()) + 1);
    workers_.push_back(std::move(worker));
  }
  task_ = &task;
  leadersCore_ = currentCore();
  for (size_t k = 0; k < others; k++) advance(workers_[k]->asked);
  // A new member may be waiting for this core, only to leave it.
  if (isNew) std::this_thread::yield();
  std::exception_ptr failure;
  try {
    task(0);
  } catch (...) {
    failure = std::current_exception();
  }
  for (size_t k = 0; k < others; k++) {
    Worker& worker = *workers_[k];
    awaitChange(worker.done, worker.asked.load(std::memory_order_relaxed) - 1);
    if (worker.failure) failure = std::exchange(worker.failure, nullptr);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace freshet
