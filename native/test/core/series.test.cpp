#include "core/series.h"

#include <cmath>

#include "core/error.h"
#include "test/support/harness.h"

namespace freshet::test {

TEST("a series is linear between its knots and held beyond them") {
  const Series series({10, 20, 40}, {1, 5, 3});
  CHECK(series.at(-5) == 1);
  CHECK(series.at(15) == 3);
  CHECK(series.at(20) == 5);
  CHECK(series.at(30) == 4);
  CHECK(series.at(1e9) == 3);
}

TEST("its integral is the area of the trapezoids, however the time is cut") {
  const Series series({10, 20, 40}, {1, 5, 3});
  const double area = 10 * 1 + 10 * 3 + 20 * 4 + 10 * 3;
  for (const int pieces : {1, 2, 5, 7, 1000}) {
    double sum = 0;
    for (int k = 0; k < pieces; k++) sum += series.integral(50.0 * k / pieces, 50.0 * (k + 1) / pieces);
    CHECK_NEAR(sum, area, 1e-11);
  }
  CHECK_NEAR(series.mean(0, 50), area / 50, 1e-14);
  CHECK(series.mean(15, 15) == 3);
}

TEST("two knots at one time make a jump") {
  const Series series({0, 10, 10, 20}, {2, 2, 7, 7});
  CHECK(series.at(9.999) == 2);
  CHECK(series.at(10) == 7);
  CHECK_NEAR(series.integral(5, 15), 5 * 2 + 5 * 7, 1e-13);
  CHECK_NEAR(series.integral(10, 11), 7, 1e-13);
}

TEST("the peak may lie at a knot or at either end") {
  const Series series({0, 10, 20}, {0, 8, 0});
  CHECK(series.peak(1, 19) == 8);
  CHECK(series.peak(0, 5) == 4);
  CHECK(series.peak(15, 99) == 4);
}

TEST("an empty, uneven, unsorted or non-finite series is refused") {
  CHECK(throws<Error>([] { return Series({}, {}); }));
  CHECK(throws<Error>([] { return Series({0, 1}, {0}); }));
  CHECK(throws<Error>([] { return Series({1, 0}, {0, 0}); }));
  CHECK(throws<Error>([] { return Series({0, 1}, {0, NAN}); }));
  CHECK(throws<Error>([] { return Series({0, INFINITY}, {0, 0}); }));
}

}  // namespace freshet::test
