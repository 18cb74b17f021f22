#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include "core/counter.h"

namespace freshet {

// Threads that do one task together, many times a millisecond. They start when first needed, spin briefly
// between tasks and then sleep.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  // Calls task(0) to task(members - 1), each on a thread of its own and the first on this one, and waits for
  // all of them. This thread takes over those that have not begun when it is done, as on a busy machine, so
  // one must not wait for another. What one of them throws is thrown here.
  void run(int members, const std::function<void(int)>& task);

 private:
  struct alignas(64) Worker {
    // Each counts its tasks.
    Counter asked;
    Counter done;
    std::atomic<uint32_t> begun{0};
    std::exception_ptr failure;
    std::thread thread;
  };

  void serve(Worker& worker, int member);
  void workUnlessBegun(Worker& worker, int member, uint32_t number);

  std::vector<std::unique_ptr<Worker>> workers_;
  const std::function<void(int)>* task_ = nullptr;
  std::atomic<int> leadersCore_{-1};
  std::atomic<bool> isOver_{false};
};

}  // namespace freshet
