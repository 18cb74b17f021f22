#include "test/probe/probe.h"
#include "test/support/random.h"

namespace freshet::test {

TEST("minmod is the argument nearer to zero, or zero if their signs differ") {
  onEveryProbe([](const Probe& probe) {
    const double rows[][3] = {{1, 3, 1}, {2, 2, 2}, {1, -3, 0}, {2, -2, 0}, {0, 5, 0}, {0, 0, 0}};
    for (const auto& [a, b, expected] : rows) {
      for (const double scale : {1.0, -1.0, 0x1p-40, -0x1p20}) {
        CHECK(probe.minmod(scale * a, scale * b) == scale * expected);
        CHECK(probe.minmod(scale * b, scale * a) == scale * expected);
      }
    }
  });
}

TEST("the half slope is half of minmod(θ behind, central, θ ahead)") {
  onEveryProbe([](const Probe& probe) {
    Random random;
    for (int k = 0; k < 5000; k++) {
      const double behind = random.between(-1, 1);
      const double ahead = random.between(-1, 1);
      for (const double theta : {1.0, 1.5}) {
        const auto [low, high] = std::minmax({theta * behind, (behind + ahead) / 2, theta * ahead});
        const double expected = (low > 0 ? low : std::min(high, 0.0)) / 2;
        CHECK_NEAR(probe.halfSlope(behind, ahead, theta / 2), expected, probe.epsilon * std::abs(expected));
      }
    }
  });
}

}  // namespace freshet::test
