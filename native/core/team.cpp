#include "core/team.h"

#include <chrono>
#include <span>
#include <utility>

#ifdef __linux__
#include <sched.h>
#endif

namespace freshet {
namespace {

// Linux, above all in a virtual machine, can leave two threads that wake each other on one core for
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

}  // namespace

Team::~Team() {
  isOver_ = true;
  for (auto& worker : workers_) worker->asked.set(worker->asked.value() + 1);
  for (auto& worker : workers_) worker->thread.join();
}

void Team::workUnlessBegun(Worker& worker, int member, uint32_t number) {
  uint32_t last = number - 1;
  if (!worker.begun.compare_exchange_strong(last, number)) return;
  try {
    (*task_)(member);
  } catch (...) {
    worker.failure = std::current_exception();
  }
  worker.done.set(number);
}

void Team::serve(Worker& worker, int member) {
  for (uint32_t number = 0;;) {
    worker.asked.awaitChange(number);
    number = worker.asked.value();
    if (isOver_) return;
    leaveCore(leadersCore_);
    workUnlessBegun(worker, member, number);
  }
}

void Team::run(int members, const std::function<void(int)>& task) {
  if (members <= 1) return task(0);
  const int others = members - 1;
  const bool isNew = std::ssize(workers_) < others;
  workers_.reserve(others);
  while (std::ssize(workers_) < others) {
    auto worker = std::make_unique<Worker>();
    worker->thread =
        std::thread(&Team::serve, this, std::ref(*worker), static_cast<int>(workers_.size()) + 1);
    workers_.push_back(std::move(worker));
  }
  const auto asked = std::span(workers_).first(others);
  task_ = &task;
  leadersCore_.store(currentCore(), std::memory_order_relaxed);
  for (auto& worker : asked) worker->asked.set(worker->asked.value() + 1);
  // A new member may be waiting for this core, only to leave it.
  if (isNew) std::this_thread::yield();
  std::exception_ptr failure;
  try {
    task(0);
  } catch (...) {
    failure = std::current_exception();
  }
  for (int k = 0; k < others; k++) workUnlessBegun(*asked[k], k + 1, asked[k]->asked.value());
  for (auto& worker : asked) {
    worker->done.awaitChange(worker->asked.value() - 1);
    if (worker->failure) failure = std::exchange(worker->failure, nullptr);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace freshet
