#include <gtest/gtest.h>

#include "simulation/hermite.hpp"
#include "simulation/typed_flow.hpp"

namespace graze::simulation {
namespace {

using model::kInfinity;
using std::numbers::pi;

TEST(Hermite, FindsTheFirstFallOfRandomCubics) {
  std::mt19937 random(1);
  int falls = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const State ends = scattered(random, {1, 0, 0.5, 0}, {1, 8, 1, 8}, 1);
    const Hermite cubic(ends[0], ends[1], ends[2], ends[3]);
    ASSERT_NEAR(cubic.at(1), ends[2], 1e-12);
    ASSERT_NEAR(cubic.slope(1), ends[3], 1e-12);
    const std::optional<double> fall = cubic.first_fall();
    for (int k = 0; k < 1000 * fall.value_or(1) - 1; ++k) ASSERT_GE(cubic.at(k / 1000.0), 0);
    if (!fall) continue;
    ++falls;
    ASSERT_NEAR(cubic.at(*fall), 0, 1e-7);
  }
  EXPECT_GT(falls, 500);
}

// x'' + x = cos 2t from rest gives x = (cos t - cos 2t) / 3.
TEST(Integrator, KeepsItsErrorNearTheToleranceInAnyUnits) {
  for (const double length : {1e-9, 1.0, 1e9}) {
    for (const double rate : {1e-6, 1.0, 1e6}) {
      TypedFlow linear("A*cos(W*t) - k*x", {"A", "k"}, {length * rate * rate, rate * rate});
      for (const double tolerance : {1e-5, 1e-8, 1e-11}) {
        const double x = linear.flown(2 * rate, {0, 0}, 10 / rate, tolerance).state[0] / length;
        EXPECT_NEAR(x, (std::cos(10) - std::cos(20)) / 3, 10 * tolerance) << length << ' ' << rate;
      }
    }
  }
}

// A free mass meets a spring at x = 1, stays for half its period, and leaves as fast as it came.
TEST(Integrator, LocatesBothEndsOfAStiffContact) {
  for (const double stiffness : {1e2, 1e6, 1e10}) {
    TypedFlow wall("1e-30*cos(W*t) - k*max(x - 1, 0)", {"k"}, {stiffness, kInfinity});
    const Flight flight = wall.flown(1, {0, 1}, 3, 1e-10);
    EXPECT_NEAR(flight.state[0], -1 + pi / std::sqrt(stiffness), 1e-8);
    EXPECT_NEAR(flight.state[1], -1, 1e-8);
    EXPECT_NEAR(flight.extent.highest[0], 1 + 1 / std::sqrt(stiffness), 1e-8);
  }
}

// Thrown up against a force of 1, it meets a further force of 9 beyond x = 0. So its visit takes a
// tenth as long. Free flight is a parabola, for which the error estimate allows any step.
TEST(Integrator, SeesAVeryShortVisit) {
  for (const double depth : {1e-3, 1e-6, 1e-9}) {
    TypedFlow ceiling("1e-30*cos(W*t) - 1 - 9*step(x)", {}, {kInfinity});
    const double speed = std::sqrt(2 * (1 + depth));
    const double saved = 0.9 * 2 * std::sqrt(2 * depth);
    EXPECT_NEAR(speed - 3 - ceiling.flown(1, {-1, speed}, 3, 1e-10).state[1], saved, 1e-4 * saved);
  }
}

// Passing a thin strip of damping costs the velocity its strength times its width.
TEST(Integrator, DoesNotStepOverAThinLayer) {
  for (const double log10_p : {3.0, 6.0, kInfinity}) {
    TypedFlow strip("1e-30*cos(W*t) - 300*v*(step(x - 1) - step(x - 1.001))", {}, {log10_p});
    EXPECT_NEAR(strip.flown(1, {0, 1}, 3, 1e-8).state[1], 0.7, 1e-6) << log10_p;
  }
}

TEST(Integrator, FollowsASurfaceThatMovesByItself) {
  TypedFlow pulses("step(sin(40*W*t) - 0.5)", {}, {kInfinity});
  EXPECT_NEAR(pulses.flown(1, {0, 0}, 2 * pi, 1e-9).state[1], 2 * pi / 3, 1e-7);
}

// The force jumps at the stop, so the variation needs its saltation.
TEST(Integrator, CarriesAVariationThatAgreesWithDifferences) {
  std::mt19937 random(2);
  for (const double log10_p : {2.0, kInfinity}) {
    TypedFlow stop("cos(W*t) - 0.1*v - x - (2 + 9*x + v)*step(x - 1)", {}, {log10_p});
    for (int trial = 0; trial < 20; ++trial) {
      const State start = scattered(random, {0, 3, 0, 0}, {0.5, 1, 1, 1}, 1);
      const auto end = [&](double shift) {
        return stop.flown(1.3, {start[0] + shift * start[2], start[1] + shift * start[3]}, 5, 1e-13)
            .state;
      };
      const State with_variation = stop.flown(1.3, start, 5, 1e-11).state;
      for (const int c : {0, 1})
        EXPECT_NEAR(with_variation[2 + c], (end(1e-5)[c] - end(-1e-5)[c]) / 2e-5, 1e-5);
    }
  }
}

TEST(Integrator, GivesEachOfManyFlightsWhatItWouldHaveAlone) {
  TypedFlow stop("cos(W*t) - 0.1*v - x - 20*max(x - 1, 0)", {}, {kInfinity});
  std::mt19937 random(3);
  std::vector<Flight> flights(150);
  for (int k = 0; k < std::ssize(flights); ++k) {
    flights[k] = {.value = 0.5 + k / 50.0,
                  .state = scattered(random, {0, 0}, {3, 3}, 1),
                  .stop = 1.0 + k % 7};
  }
  const std::vector<Flight> given = flights;
  stop.integrator.fly(flights, 1e-9, [](int, Flight&) { return false; });
  for (std::size_t k = 0; k < given.size(); ++k) {
    const Flight& start = given[k];
    const Flight alone = stop.flown(start.value, start.state, start.stop / start.value, 1e-9);
    EXPECT_NEAR(flights[k].state[0], alone.state[0], 1e-7) << k;
  }
}

TEST(Integrator, NamesItsTrouble) {
  // x'' = 6 x^2 has the solution 1 / (1 - t)^2.
  const Flight blown = TypedFlow("1e-30*cos(W*t) + 6*x^2").flown(1, {1, 2}, 2, 1e-8);
  EXPECT_EQ(blown.trouble, Trouble::escaped);
  EXPECT_NEAR(blown.phase, 1, 1e-3);

  const Flight lost = TypedFlow("1e-30*cos(W*t)*sqrt(1 - x)").flown(1, {0, 1}, 2, 1e-8);
  EXPECT_EQ(lost.trouble, Trouble::undefined);
  EXPECT_NEAR(lost.phase, 1, 1e-6);

  EXPECT_EQ(TypedFlow("cos(W*t) - 1e10*x").flown(1, {0, 0}, 6, 1e-8).trouble, Trouble::stiff);
}

}  // namespace
}  // namespace graze::simulation
