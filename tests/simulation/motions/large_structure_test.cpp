#include <fmt/format.h>
#include <gtest/gtest.h>

#include <complex>

#include "simulation/motions/shooting.hpp"
#include "simulation/motions/survey.hpp"
#include "simulation/typed_flow.hpp"

namespace graze::simulation {
namespace {

// Uncoupled modes at the frequencies 1.3, 10.4, 35.1, ..., with the exact response to cos(t).
struct RingingModes {
  static constexpr int kCount = 6;
  static constexpr double kRatio = 0.004;

  model::Model built(bool as_structure) {
    model::TypedModel typed{"W", {}, {}, {"W"}};
    std::vector<std::vector<int>> kindred(2);
    for (int k = 0; k < kCount; ++k) {
      const double own = 1.3 * std::pow(k + 1, 3);
      typed.equations.push_back(
          {fmt::format("q{}''", k),
           fmt::format("cos(W*t) - {1}*q{0} - {2}*q{0}'", k, own * own, 2 * kRatio * own)});
      const std::complex<double> response = 1.0 / std::complex(own * own - 1, 2 * kRatio * own);
      truth.insert(truth.end(), {response.real(), -response.imag()});
      kindred[0].push_back(2 * k);
      kindred[1].push_back(2 * k + 1);
    }
    model::Model model = model::build_model(typed);
    if (as_structure) model.kindred = kindred;
    return model;
  }

  explicit RingingModes(bool as_structure) : flow(built(as_structure), {1}) {}

  void expect_true(const Motion& motion) const {
    EXPECT_NEAR(motion.lyapunov, -1.3 * kRatio, 1e-5);
    for (int c = 0; c < 2 * kCount; ++c) EXPECT_NEAR(motion.points.at(0)[c], truth[c], 1e-4);
  }

  [[nodiscard]] State displaced(double by) const {
    State state = truth;
    state[0] += by;
    return state;
  }

  State truth;
  TypedFlow flow;
};

TEST(LargeStructure, NewtonsMethodDoesNotFollowTheRingingOfItsVariations) {
  std::vector<double> works;
  for (const bool as_structure : {false, true}) {
    RingingModes modes(as_structure);
    const State guess = modes.displaced(0.01);
    const Extent extent = modes.flow.flown(1, guess, kTurn, kSettling.tolerance).extent;
    const std::optional<Motion> found = shoot(modes.flow.integrator, {{1, guess, 1, extent}})[0];
    ASSERT_TRUE(found);
    modes.expect_true(found.value_or(Motion{}));
    works.push_back(modes.flow.integrator.work());
  }
  EXPECT_LT(works[1], works[0] / 5);
}

TEST(LargeStructure, NewtonsMethodStopsWhenTheWorkIsSpent) {
  RingingModes modes(true);
  const State guess = modes.displaced(0.01);
  const Extent extent = modes.flow.flown(1, guess, kTurn, kSettling.tolerance).extent;
  const double spent = modes.flow.integrator.work();
  EXPECT_FALSE(shoot(modes.flow.integrator, {{1, guess, 1, extent}}, spent + 1)[0]);
}

TEST(LargeStructure, FewStartsAreFinishedRatherThanNone) {
  constexpr double kWork = 2e5;
  RingingModes modes(true);
  std::vector<Start> starts(200);
  for (std::size_t k = 0; k < starts.size(); ++k) starts[k].state = modes.displaced(1 + 0.01 * k);
  std::vector<Place> places = {{1}};
  const std::vector<int> fates = settle(modes.flow.integrator, places, starts, {kWork});
  ASSERT_EQ(places[0].motions.size(), 1);
  modes.expect_true(places[0].motions[0]);
  EXPECT_GE(std::ssize(fates), kThrift.pioneers);
  EXPECT_EQ(std::ranges::count(fates, 0), std::ssize(fates));
  EXPECT_LT(modes.flow.integrator.work(), (kSettling.spells + 1) * kWork);
}

// Its flights between two contacts rise by less than the tolerance.
TEST(ContinuousStop, NeverLeavesTheMotionUndecided) {
  for (const double speed : {0.002, 0.004, 0.007}) {
    TypedFlow pressed("9 + 1e-6*cos(W*t) - 1e4*max(x - 1, 0)", {}, {model::kInfinity});
    const Flight flight = pressed.flown(1, {1 + 1e-9, -speed}, 1, kSettling.tolerance);
    EXPECT_EQ(flight.trouble, Trouble::none);
    EXPECT_EQ(flight.phase, 1);
    EXPECT_NEAR(flight.extent.highest[0] - 1, 9e-4 + std::hypot(9e-4, speed / 100), 2e-5);
  }
}

}  // namespace
}  // namespace graze::simulation
