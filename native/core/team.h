#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

namespace freshet {

// Threads that do one task together, many times a millisecond. They start when first needed, spin briefly
// between tasks and then sleep.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  // Calls task(0) to task(members - 1) at once, the first on this thread, and waits for all of them.
  // What one of them throws is thrown here.
  void run(int members, const std::function<void(int)>& task);

 private:
  struct alignas(64) Worker {
    std::atomic<uint32_t> asked{0};
    std::atomic<uint32_t> done{0};
    std::exception_ptr failure;
    std::thread thread;
  };

  void serve(Worker& worker, int member);

  std::vector<std::unique_ptr<Worker>> workers_;
  const std::function<void(int)>* task_ = nullptr;
  int leadersCore_ = -1;
};

}  // namespace freshet
