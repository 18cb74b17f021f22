#include "core/team.h"

#include <chrono>
#include <latch>
#include <set>

#include "core/error.h"
#include "test/support/harness.h"

namespace freshet::test {

TEST("the members of a team work at once, the first on the caller's thread") {
  Team team;
  std::vector<std::thread::id> threads(5);
  std::latch everyone(5);
  team.run(5, [&](int member) {
    threads[member] = std::this_thread::get_id();
    everyone.arrive_and_wait();
  });
  CHECK(threads[0] == std::this_thread::get_id());
  CHECK(std::set(threads.begin(), threads.end()).size() == 5);
}

TEST("each member does each task once, while the team grows and shrinks") {
  Team team;
  std::vector<int> done(5);
  for (int task = 0; task < 500; task++) team.run(1 + task % 5, [&](int member) { done[member]++; });
  CHECK(done == std::vector{500, 400, 300, 200, 100});
}

TEST("members that have fallen asleep wake up, and so does a caller that waits for them") {
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::milliseconds(10)); };
  Team team;
  int done = 0;
  for (int task = 0; task < 3; task++) {
    std::latch both(2);
    team.run(2, [&](int member) {
      both.arrive_and_wait();
      if (member == 0) return;
      pause();
      done++;
    });
    CHECK(done == task + 1);
    pause();
  }
}

TEST("the caller takes over from members that are late") {
  Team team;
  const auto caller = std::this_thread::get_id();
  std::atomic<int> takenOver = 0;
  for (int task = 0; task < 100 && takenOver == 0; task++) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    team.run(8, [&](int member) { takenOver += member > 0 && std::this_thread::get_id() == caller; });
  }
  CHECK(takenOver > 0);
}

TEST("what a member throws reaches the caller once, after the others have finished") {
  Team team;
  for (int culprit = 0; culprit < 3; culprit++) {
    std::atomic<int> finished = 0;
    CHECK(throws<Error>([&] {
      team.run(3, [&](int member) {
        if (member == culprit) throw invalidArgument("member", "another");
        finished++;
      });
    }));
    CHECK(finished == 2);
    team.run(3, [&](int /*member*/) { finished++; });
    CHECK(finished == 5);
  }
}

}  // namespace freshet::test
