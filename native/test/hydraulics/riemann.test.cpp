#include "test/probe/probe.h"
#include "test/support/random.h"

namespace freshet::test {
namespace {

constexpr int kTrials = 3000;

Water anyWater(Random& random) {
  return {random.acrossDecades(1e-4, 30), random.between(-8, 8), random.between(-8, 8)};
}

Water mirrored(Water water) { return {water.depth, -water.normal, water.along}; }
double celerity(Water water) { return std::sqrt(kGravity * water.depth); }
double thrust(Water water) { return kGravity * water.depth * water.depth / 2; }

// What rounding may do to a flux of mass and of momentum.
struct Tolerance {
  double mass;
  double momentum;

  Tolerance(const Probe& probe, Water a, Water b) {
    const double speed = 8 + std::max(celerity(a), celerity(b));
    mass = 8 * probe.epsilon * (a.depth + b.depth) * speed;
    momentum = mass * speed;
  }
};

}  // namespace

TEST("between equal states the flux is that of the shallow-water equations") {
  onEveryProbe([](const Probe& probe) {
    Random random;
    for (int k = 0; k < kTrials; k++) {
      const Water water = anyWater(random);
      const Tolerance within(probe, water, water);
      const FaceFlux flux = probe.hllFlux(water, water, 0);
      const double q = water.depth * water.normal;
      CHECK_NEAR(flux.mass, q, within.mass);
      CHECK_NEAR(flux.behind, q * water.normal, within.momentum);
      CHECK_NEAR(flux.ahead, q * water.normal, within.momentum);
      CHECK_NEAR(flux.along, q * water.along, within.momentum);
    }
  });
}

TEST("on a flat bed both sides see the same momentum flux, once their thrust is added") {
  onEveryProbe([](const Probe& probe) {
    Random random;
    for (int k = 0; k < kTrials; k++) {
      const Water left = anyWater(random);
      const Water right = anyWater(random);
      const FaceFlux flux = probe.hllFlux(left, right, 0);
      CHECK_NEAR(flux.behind + thrust(left), flux.ahead + thrust(right),
                 Tolerance(probe, left, right).momentum);
    }
  });
}

TEST("a mirrored problem has the mirrored flux") {
  onEveryProbe([](const Probe& probe) {
    Random random;
    for (int k = 0; k < kTrials; k++) {
      const Water west = anyWater(random);
      const Water east = anyWater(random);
      const double step = random.between(-1, 1);
      const Tolerance within(probe, west, east);
      const FaceFlux flux = probe.hllFlux(west, east, step);
      const FaceFlux image = probe.hllFlux(mirrored(east), mirrored(west), -step);
      CHECK_NEAR(image.mass, -flux.mass, within.mass);
      CHECK_NEAR(image.behind, flux.ahead, within.momentum);
      CHECK_NEAR(image.along, -flux.along, within.momentum);
    }
  });
}

TEST("supercritical flow takes nothing from downstream") {
  onEveryProbe([](const Probe& probe) {
    const Water left{1, 7, 2};
    const Water right{2, 6, -3};
    const Tolerance within(probe, left, right);
    const FaceFlux flux = probe.hllFlux(left, right, 0);
    CHECK_NEAR(flux.mass, 7, within.mass);
    CHECK_NEAR(flux.behind, 49, within.momentum);
    CHECK_NEAR(flux.along, 14, within.momentum);
  });
}

TEST("still water has no flux over a step or against a bank") {
  onEveryProbe([](const Probe& probe) {
    const double rows[][3] = {{2, 1.25, 0.75}, {1.25, 2, -0.75}, {1, 0, 3}, {0, 1, -3}, {0, 0, 0}};
    for (const auto& [left, right, step] : rows) {
      const Tolerance within(probe, {left, 0, 0}, {right, 0, 0});
      const FaceFlux flux = probe.hllFlux({left, 0, 0}, {right, 0, 0}, step);
      CHECK_NEAR(flux.mass, 0, within.mass / 8);
      CHECK(flux.behind == 0 && flux.ahead == 0 && flux.along == 0);
    }
  });
}

TEST("a dry side gives no water, and a wet one no more than its fastest wave carries") {
  onEveryProbe([](const Probe& probe) {
    Random random;
    for (int k = 0; k < kTrials; k++) {
      const Water wet = anyWater(random);
      const double step = random.between(-1, 1);
      const double mass = probe.hllFlux(wet, {0, 0, 0}, step).mass;
      CHECK(mass >= 0);
      CHECK(mass <= wet.depth * (std::abs(wet.normal) + celerity(wet)));
      CHECK(probe.hllFlux({0, 0, 0}, wet, step).mass <= 0);
    }
  });
}

}  // namespace freshet::test
