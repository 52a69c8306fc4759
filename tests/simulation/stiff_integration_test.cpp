#include <gtest/gtest.h>

#include <complex>

#include "simulation/typed_flow.hpp"

namespace graze::simulation {
namespace {

using model::kInfinity;
using std::numbers::pi;
using Complex = std::complex<double>;

// x'' + c x' + k x = cos t from (x, v), in closed form.
State linear_motion(double k, double c, const State& from, double time) {
  const Complex response = 1.0 / Complex(k - 1, c);
  const Complex fast = -(c + std::copysign(1, c) * std::sqrt(Complex(c * c - 4 * k))) / 2.0;
  const Complex slow = k / fast;
  const double x = from[0] - response.real();
  const double v = from[1] + response.imag();
  const Complex one = (v - slow * x) / (fast - slow) * std::exp(fast * time);
  const Complex other = (v - fast * x) / (slow - fast) * std::exp(slow * time);
  const Complex forced = response * std::polar(1.0, time);
  return {(forced + one + other).real(),
          (Complex(0, 1) * forced + fast * one + slow * other).real()};
}

TEST(StiffIntegration, TakesFewStepsAtAnyStiffness) {
  for (const double k : {1e5, 1e8, 1e11}) {
    for (const double tolerance : {1e-5, 1e-9}) {
      TypedFlow mode("cos(W*t) - k*x - 0.02*k*v", {"k"}, {k});
      const Flight flight = mode.flown(1, {3 / k, 0}, 20, tolerance);
      const State truth = linear_motion(k, 0.02 * k, {3 / k, 0}, 20);
      ASSERT_EQ(flight.trouble, Trouble::none);
      EXPECT_NEAR(flight.state[0] * k, truth[0] * k, 10 * tolerance) << k;
      EXPECT_NEAR(flight.state[1] * k, truth[1] * k, 100 * tolerance) << k;
      EXPECT_NEAR(flight.extent.lowest[0] * k, -1 / std::hypot(1 - 1 / k, 0.02), 2e-3) << k;
      EXPECT_LT(flight.steps, 50 * std::pow(tolerance, -0.2)) << k;
    }
  }
}

TEST(StiffIntegration, StaysExplicitWhereShortStepsAreNeeded) {
  TypedFlow fast("cos(W*t) - 1e6*x");
  Flight flight{1, {1, 0}, 0, 0.01};
  fast.integrator.fly(flight, kSettling.tolerance, [&] {
    EXPECT_FALSE(fast.integrator.is_implicit());
    return (flight.stop += 0.01) < 2;
  });
}

// The state z makes each of these stiff from the start.
TypedFlow with_stiff_follower(const std::string& acceleration, std::vector<std::string> names = {},
                              std::vector<double> values = {}) {
  names.insert(names.begin(), "W");
  values.insert(values.begin(), 1);
  return {
      model::build_model({"W", {{"x", "v"}, {"v", acceleration}, {"z", "1e9*(x - z)"}}, {}, names}),
      values};
}

// At t = 2 the step is long, and a load sets a mode of the frequency 1000 ringing.
TEST(StiffIntegration, KeepsAFastModeThatRings) {
  TypedFlow struck =
      with_stiff_follower("cos(W*t) - 1e6*x - 2*v + step(-cos(W*t + pi/2 - 2))", {}, {kInfinity});
  const Complex response = 1.0 / Complex(1e6 - 1, 2);
  const Flight flight =
      struck.flown(1, {response.real(), -response.imag(), response.real()}, 2.5, 1e-8);
  const double damped = std::sqrt(1e6 - 1);
  const double ringing =
      1 - std::exp(-0.5) * (std::cos(damped / 2) + std::sin(damped / 2) / damped);
  EXPECT_NEAR(1e6 * flight.state[0], 1e6 * (response * std::polar(1.0, 2.5)).real() + ringing,
              1e-4);
}

// Each starts on its orbit, so only the errors of the steps set off its instability.
TEST(StiffIntegration, DoesNotDampAFastModeThatIsUnstable) {
  for (const auto& [k, c] : {std::pair(1e6, -60.0), std::pair(-1e6, 60.0), std::pair(1e6, 60.0)}) {
    TypedFlow mode = with_stiff_follower("cos(W*t) - k*x - c*v", {"k", "c"}, {k, c});
    const Complex response = 1.0 / Complex(k - 1, c);
    const Flight flight =
        mode.flown(1, {response.real(), -response.imag(), response.real()}, 30, 1e-5);
    EXPECT_EQ(flight.trouble, k > 0 && c > 0 ? Trouble::none : Trouble::escaped) << k << ' ' << c;
  }
}

// The half period of a spring that the follower feels, which lags by 1e-9.
TEST(StiffIntegration, LocatesBothEndsOfAContact) {
  TypedFlow wall = with_stiff_follower("1e-30*cos(W*t) - 100*max(z - 1, 0)", {}, {kInfinity});
  const Flight flight = wall.flown(1, {0, 1, 0}, 3, 1e-9);
  EXPECT_NEAR(flight.state[0], -1 + pi / 10, 1e-7);
  EXPECT_NEAR(flight.state[1], -1, 1e-7);
  EXPECT_NEAR(flight.extent.highest[2], 1.1, 1e-7);
  EXPECT_LT(flight.steps, 600);
}

TEST(StiffIntegration, FollowsASurfaceThatMovesByItself) {
  TypedFlow pulses = with_stiff_follower("step(sin(40*W*t) - 0.5)", {}, {kInfinity});
  EXPECT_NEAR(pulses.flown(1, {0, 1, 0}, 2 * pi, 1e-9).state[1], 1 + 2 * pi / 3, 1e-7);
}

// From t = 2 on the mass is beyond x = 1, where its speed is 2 - x to within 1e-8.
TEST(StiffIntegration, CopesWithStiffnessInContactAlone) {
  TypedFlow mud("1e-30*cos(W*t) - 1e8*(v - 2 + x)*step(x - 1)", {}, {kInfinity});
  const Flight flight = mud.flown(1, {0, 0.5}, 5, 1e-9);
  EXPECT_NEAR(flight.state[0], 2 - std::exp(-3), 1e-7);
  EXPECT_LT(flight.steps, 1000);
}

// The dashpot acts until t = pi, and leaves the mass at x = 2e-8 with next to no speed.
TEST(StiffIntegration, GoesBackToExplicitStepsWhenTheStiffnessIsOver) {
  TypedFlow released(
      model::build_model(
          {"W", {{"x''", "sin(W*t) - 1e8*x'*step(pi - clock)"}, {"clock", "1"}}, {}, {"W"}}),
      {1, kInfinity});
  const Flight held = released.flown(1, {0, 0, 0}, 3, 1e-10);
  EXPECT_TRUE(released.integrator.is_implicit());
  EXPECT_NEAR(held.state[0], 1e-8 * (1 - std::cos(3)), 1e-14);
  const Flight free = released.flown(1, {0, 0, 0}, 200, 1e-10);
  EXPECT_FALSE(released.integrator.is_implicit());
  EXPECT_NEAR(free.state[0], pi - 200 - std::sin(200), 1e-6);
}

// With t from the peak of a force cos t, and a friction of 0.8, the mass slips from -acos 0.8 until
// sin t - 0.8 t is back to its value there, and sticks until half a period after it began.
TEST(StiffIntegration, SticksAndSlips) {
  const double first = -std::acos(0.8);
  const auto speed = [&](double t) { return std::sin(t) - std::sin(first) - 0.8 * (t - first); };
  double last = 1.5;
  for (int k = 0; k < 20; ++k) last -= speed(last) / (std::cos(last) - 0.8);
  const double slid = std::cos(first) - std::cos(last) - std::sin(first) * (last - first) -
                      0.4 * (last - first) * (last - first);
  for (const double log10_p : {8.0, kInfinity}) {
    TypedFlow block = with_stiff_follower("sin(W*t) - 0.8*sign(v)", {}, {log10_p});
    const Flight flight = block.flown(1, {0, 0, 0}, 10 * pi + 3.5, 1e-8);
    ASSERT_EQ(flight.trouble, Trouble::none);
    EXPECT_NEAR(flight.state[0], slid, 1e-6) << log10_p;
    EXPECT_LT(flight.steps, 8000) << log10_p;
  }
}

// The surface is one of the stiff state, whose rate the saltation needs, and the force jumps there.
TEST(StiffIntegration, CarriesAVariationThatAgreesWithDifferences) {
  std::mt19937 random(2);
  for (const double log10_p : {2.0, kInfinity}) {
    TypedFlow stop =
        with_stiff_follower("cos(W*t) - 0.1*v - z^3 - (2 + 9*x + v)*step(z - 1)", {}, {log10_p});
    for (int trial = 0; trial < 8; ++trial) {
      const State start = scattered(random, {0, 3, 0, 0, 0, 0}, {0.5, 1, 0.5, 1, 1, 1}, 1);
      const auto end = [&](double shift) {
        State moved(start.begin(), start.begin() + 3);
        for (int c = 0; c < 3; ++c) moved[c] += shift * start[3 + c];
        return stop.flown(1.3, moved, 5, 1e-12).state;
      };
      const State with_variation = stop.flown(1.3, start, 5, 1e-8).state;
      for (const int c : {0, 1, 2})
        EXPECT_NEAR(with_variation[3 + c], (end(1e-5)[c] - end(-1e-5)[c]) / 2e-5, 1e-4);
    }
  }
}

TEST(StiffIntegration, MeasuresAModeAgainstItsKindred) {
  const auto steps = [](const std::vector<std::vector<int>>& kindred) {
    model::Model model = model::build_model(
        {"W",
         {{"x", "v"}, {"v", "cos(W*t) - 2*x - 0.1*v"}, {"q", "u"}, {"u", "1e-3*x - 1e8*q - 2*u"}},
         {},
         {"W"}});
    model.kindred = kindred;
    TypedFlow two(model, {1});
    const Flight flight = two.flown(1, {1, 1, 0, 0}, 0.5, 1e-6);
    EXPECT_NEAR(flight.state[0], linear_motion(2, 0.1, {1, 1}, 0.5)[0], 1e-6);
    return flight.steps;
  };
  EXPECT_GT(steps({}), 5000);
  EXPECT_LT(steps({{0, 2}, {1, 3}}), 150);
}

}  // namespace
}  // namespace graze::simulation
