#include "core/team.h"

#include <chrono>
#include <utility>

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
  workers_.reserve(others);
  while (workers_.size() < others) {
    auto worker = std::make_unique<Worker>();
    worker->thread =
        std::thread(&Team::serve, this, std::ref(*worker), static_cast<int>(workers_.size()) + 1);
    workers_.push_back(std::move(worker));
  }
  task_ = &task;
  for (size_t k = 0; k < others; k++) advance(workers_[k]->asked);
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
