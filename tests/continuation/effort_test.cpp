// Models on which the work could grow a hundredfold. Engine::work is the same in every run, so it
// can be tested where time cannot.
#include <gtest/gtest.h>

#include <numbers>

#include "continuation/typed_fixture.hpp"
#include "model/typed/typed_text.hpp"
#include "orbit/mesh/grid.hpp"
#include "support/beam_truth.hpp"

namespace graze::continuation {
namespace {

using support::State;

model::TypedModel dry_friction() {
  return model::typed_from("w;w;x:v;v:cos(w*t) - x - 0.3*sign(v)");
}

// While the mass sticks, it is damped at a rate of 1,500. Resolving that takes 2,000 intervals.
TEST(Effort, StickingFrictionHasATrueOrbitAndMultipliersOnAMeshThatIgnoresItsDamping) {
  constexpr double kFrequency = 0.21;
  const TypedBranch branch(dry_friction(), {0.2099, 4}, kFrequency);
  const CurvePoint& point = branch.path.points.back();
  const auto rate = [](double t, const State& s) {
    return State{s[1], std::cos(kFrequency * t) - s[0] - 0.3 * std::tanh(5e3 * s[1])};
  };
  const auto map = [&](const State& start) {
    return support::runge_kutta(rate, start, 0, 2 * std::numbers::pi / kFrequency, 1000000,
                                [](const State&) {});
  };
  const std::vector<double> x = orbit::state_at(*point.orbit, 0);
  const State start = {x[0], x[1]};
  const State end = map(start);
  EXPECT_NEAR(end[0], start[0], 1e-8);
  EXPECT_NEAR(end[1], start[1], 1e-8);
  EXPECT_NEAR(point.multipliers[0].real(), support::trace_and_determinant(map, start, 1e-5)[0],
              1e-6);
  EXPECT_LT(std::abs(point.multipliers[1]), 1e-30);
  EXPECT_LT(point.orbit->mesh.intervals(), 400);
}

TEST(Effort, TheCrossingsOfSlidingFrictionCarryTheMeshAlong) {
  const TypedBranch branch(dry_friction(), {0.55, 4}, 0.9);
  EXPECT_LT(branch.path.points.size(), 60);
  for (const CurvePoint& point : branch.path.points) EXPECT_TRUE(point.orbit->mesh.has_events());
}

// At rest the mesh would have 3,000 intervals, though the orbit never sticks.
TEST(Effort, SharpFrictionIsNotFollowedThroughItsSticking) {
  const model::Model sliding = model::build_model(
      model::typed_from("w;w;x'':0.3*cos(w*t) - 0.05*x' - x - 0.3*x^3 - 0.03*sign(x')"));
  Engine engine(sliding);
  const auto orbit = orbit_from_rest(engine, {0, 0.7, 2}, {0.7, 6}, std::array{0.0, 0.0});
  ASSERT_TRUE(orbit.has_value());
  EXPECT_EQ(orbit.value().parameters[1], 6);
  EXPECT_LT(engine.work, 1e5);
}

TEST(Effort, RoundingErrorsBesideAnEquilibriumGetNoMeshOfTheirOwn) {
  const model::Model duffing =
      model::build_model(model::typed_from("w;w;x:v;v:1.8*cos(w*t) - 0.0118*v - x - 1.345*x^3"));
  Engine engine(duffing);
  for (int k = 1; k <= 12; ++k) {
    engine.work = 0;
    const auto orbit = orbit_from_rest(engine, {0, 2, 3}, {2.35}, std::array{0.3 * k, 1.0});
    EXPECT_TRUE(orbit.has_value()) << k;
    EXPECT_LT(engine.work, 1000) << k;
  }
}

}  // namespace
}  // namespace graze::continuation
