#include "core/sum.h"

#include "test/support/harness.h"

namespace freshet::test {

TEST("a sum keeps a million terms that are each too small to change it") {
  Sum sum{1, 0};
  for (int k = 0; k < 1 << 20; k++) sum.add(0x1p-60);
  CHECK(sum.value() == 1 + 0x1p-40);
}

TEST("a sum keeps what it had when a far larger term comes and goes") {
  Sum sum;
  for (const double term : {1.0, 1e100, 1.0, -1e100}) sum.add(term);
  CHECK(sum.value() == 2);
}

}  // namespace freshet::test
