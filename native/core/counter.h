#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace freshet {

// A number that one thread sets and another waits on. Unlike std::atomic::wait it never yields: on a busy
// machine that hands the core to another program for milliseconds.
class Counter {
 public:
  uint32_t value() const { return value_.load(); }

  void set(uint32_t value) {
    value_.store(value);
    if (!isAsleep_.load()) return;
    // The waiter holds the lock until it does sleep.
    mutex_.lock();
    mutex_.unlock();
    changed_.notify_one();
  }

  // Spins for a while before it sleeps, as waking costs as much as a whole step of a small model.
  void awaitChange(uint32_t old) {
    constexpr std::chrono::microseconds kPatience(500);
    const auto changed = [&] { return value() != old; };
    const auto deadline = std::chrono::steady_clock::now() + kPatience;
    while (std::chrono::steady_clock::now() < deadline) {
      if (changed()) return;
    }
    std::unique_lock lock(mutex_);
    isAsleep_.store(true);
    changed_.wait(lock, changed);
    isAsleep_.store(false);
  }

 private:
  std::atomic<uint32_t> value_{0};
  std::atomic<bool> isAsleep_{false};
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace freshet
