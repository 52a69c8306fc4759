#include "simulation/motions/survey.hpp"

#include <gtest/gtest.h>

#include "simulation/motions/sampling.hpp"
#include "simulation/typed_flow.hpp"

namespace graze::simulation {
namespace {

using model::kInfinity;

Motion fate_of(TypedFlow& flow, double frequency, const State& state) {
  std::vector<Place> places = {{frequency}};
  return places[0].motions.at(settle(flow.integrator, places, {{0, state}}).at(0));
}

TEST(Survey, FindsALinearResponseWithItsAmplitudeAndExponent) {
  for (const double damping : {0.002, 0.1, 2.5}) {
    TypedFlow linear("cos(W*t) - c*v - x", {"c"}, {damping});
    const Motion motion = fate_of(linear, 0.7, {5, 0});
    EXPECT_EQ(motion.periods, 1);
    EXPECT_NEAR(motion.extent.peak(0), 1 / std::hypot(1 - 0.49, 0.7 * damping), 2e-5);
    EXPECT_NEAR(motion.lyapunov, damping < 2 ? -damping / 2 : -0.5, 1e-6);
  }
}

TEST(Survey, DropsStartsThatEndOnAForeseenOrbitAndStillFindsTheOther) {
  TypedFlow duffing("0.3*cos(W*t) - 0.05*v - x - x^3");
  std::mt19937 random(4);
  std::vector<Start> starts(30);
  for (Start& start : starts) start.state = scattered(random, {0, 0}, {2, 2}, 1);
  std::vector<Place> blind = {{1.5}};
  const std::vector<int> fates = settle(duffing.integrator, blind, starts);
  ASSERT_EQ(blind[0].motions.size(), 2);

  State rough = blind[0].motions[0].points[0];
  rough[0] *= 1.005;
  std::vector<Place> places = {{.value = 1.5, .foreseen = {rough}}};
  const std::vector<int> dropped = settle(duffing.integrator, places, starts);
  ASSERT_EQ(places[0].motions.size(), 1);
  EXPECT_TRUE(
      is_same_motion(places[0].motions[0], blind[0].motions[1], duffing.integrator.space()));
  for (std::size_t k = 0; k < starts.size(); ++k)
    EXPECT_EQ(dropped[k], fates[k] == 0 ? kForeseen : 0);
}

// The exponents by Gram-Schmidt on two variations, as in Benettin's method.
std::array<double, 2> spectrum(TypedFlow& flow, double frequency, State x, int periods) {
  std::array<State, 2> frame = {{{1, 0}, {0, 1}}};
  std::array<double, 2> sums{};
  const double period = kTurn / frequency;
  for (int done = -100; done < periods; ++done) {
    State end;
    for (State& y : frame) {
      end = flow.flown(frequency, {x[0], x[1], y[0], y[1]}, period, 1e-9).state;
      y = {end[2], end[3]};
    }
    x = {end[0], end[1]};
    auto& [a, b] = frame;
    const double length = std::hypot(a[0], a[1]);
    if (done >= 0) {
      sums[0] += std::log(length);
      sums[1] += std::log(std::abs(a[0] * b[1] - a[1] * b[0]) / length);
    }
    a = {a[0] / length, a[1] / length};
    b = {-a[1], a[0]};
  }
  return {sums[0] / (periods * period), sums[1] / (periods * period)};
}

TEST(Survey, GivesAnImpactingOrbitTheExponentThatItsVariationsGrowBy) {
  TypedFlow stop("0.7*W^2*sin(W*t) - 0.02*v - x - 28*max(x - 1.26, 0)", {}, {kInfinity});
  const Motion motion = fate_of(stop, 0.85, {-1, 0.5});
  EXPECT_EQ(motion.periods, 2);
  EXPECT_NEAR(motion.lyapunov, spectrum(stop, 0.85, motion.points[0], 2000)[0], 2e-4);
}

// By Liouville's formula. The second force jumps, but with the position alone, which keeps areas.
TEST(Survey, FindsChaosWhoseExponentsSumToTheDamping) {
  TypedFlow smooth("0.3*cos(W*t) - 0.25*v + x - x^3");
  TypedFlow jumping("0.7*W^2*sin(W*t) - 0.02*v - x - (28*x - 35.25)*step(x - 1.26)", {},
                    {kInfinity});
  for (auto [flow, frequency, damping] :
       {std::tuple(&smooth, 1.0, 0.25), std::tuple(&jumping, 0.906, 0.02)}) {
    const Motion motion = fate_of(*flow, frequency, {0.3, 0.1});
    ASSERT_EQ(motion.kind, MotionKind::chaotic);
    const auto [largest, least] = spectrum(*flow, frequency, motion.points[0], 3000);
    EXPECT_NEAR(largest + least, -damping, 1e-6);
    EXPECT_GT(largest, 0.02);
    // One estimate is a mean over a few hundred periods, which any change of rounding draws anew.
    constexpr int kStarts = 8;
    double sum = motion.lyapunov;
    for (int k = 1; k < kStarts; ++k) {
      sum += fate_of(*flow, frequency, {0.3 + 1e-3 * k, 0.1}).lyapunov;
    }
    EXPECT_NEAR(sum / kStarts, largest, 0.15 * largest);
  }
}

TEST(Survey, TellsATorusFromASlowDecay) {
  TypedFlow van_der_pol("0.1*cos(W*t) + 0.3*(1 - x^2)*v - x");
  const Motion torus = fate_of(van_der_pol, 1.618, {1, 0});
  EXPECT_EQ(torus.kind, MotionKind::quasiperiodic);
  EXPECT_NEAR(torus.lyapunov, 0, 1e-3);
  EXPECT_NEAR(torus.extent.peak(0), 2.06, 0.02);  // The limit cycle, and the forced response.

  TypedFlow light("0.1*cos(W*t) - 0.002*v - x");
  EXPECT_EQ(fate_of(light, 1.618, {1, 0}).kind, MotionKind::periodic);
}

TEST(Survey, SeesFastAndSlowEscapes) {
  for (const char* acceleration : {"0.01*cos(W*t) - 0.1*v - x + x^2", "0.01*cos(W*t) + 0.01*v - x",
                                   "-0.001*v - (0.4225 + 0.02*cos(W*t))*x", "cos(W*t) + 0.1 - v"}) {
    TypedFlow flow(acceleration);
    EXPECT_EQ(fate_of(flow, 1.3, {2, 0}).kind, MotionKind::unbounded) << acceleration;
  }
}

TEST(Survey, DoesNotTakeAFamilyOfOrbitsForAStableOne) {
  TypedFlow free_mass("cos(W*t) - 0.5*v");
  const Motion motion = fate_of(free_mass, 1, {0, 0});
  EXPECT_EQ(motion.periods, 1);
  EXPECT_FALSE(motion.is_stable_orbit);
}

// With its drag balanced by a torque, x = t is a motion. Forcing makes it swing by 0.001 / |1 + i|.
TEST(Survey, CountsTheTurnsOfAnAngle) {
  TypedFlow rotor("1 - v - 2*sin(x - W*t) + 0.001*cos(W*t)", {}, {}, {0});
  const Motion motion = fate_of(rotor, 1, {0, 1});
  EXPECT_EQ(motion.periods, 1);
  EXPECT_EQ(motion.turns, (std::vector{1, 0}));
  EXPECT_NEAR(amplitude_of(rotor.integrator, 1, motion), 0.001 / std::sqrt(2), 1e-5);
}

TEST(Survey, SharesStartsBetweenTwoWells) {
  TypedFlow wells("0.01*cos(W*t) - 2*v + x - x^3");
  std::vector<Place> places = {{1}, {2}};
  std::vector<Start> starts(400);
  for (int k = 0; k < std::ssize(starts); ++k)
    starts[k] = {k % 2, {(k % 3 == 0 ? -1 : 1) * (0.1 + k / 200.0), 0}};
  const std::vector<int> fates = settle(wells.integrator, places, starts);
  for (std::size_t k = 0; k < starts.size(); ++k) {
    const Motion& motion = places[starts[k].place].motions.at(fates.at(k));
    EXPECT_NEAR(motion.points[0][0], std::copysign(1, starts[k].state[0]), 0.01);
  }
  EXPECT_EQ(places[0].motions.size(), 2);
  EXPECT_LT(settle(wells.integrator, places, starts, {.work = 1e4}).size(), starts.size());
}

TEST(Survey, BringsAMotionToRestWhereFrictionHoldsIt) {
  TypedFlow friction("0.5*cos(W*t) - x - sign(v)", {}, {kInfinity});
  std::vector<Place> places = {{0.7}};
  ASSERT_EQ(settle(friction.integrator, places, {{0, {5, 0}}}), std::vector{0});
  const std::vector<double>& rest = places[0].motions.at(0).points.at(0);
  EXPECT_LE(std::abs(rest[0]), 0.5 + 1e-6);
  EXPECT_NEAR(rest[1], 0, 1e-12);
}

}  // namespace
}  // namespace graze::simulation
