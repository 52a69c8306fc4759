#include "simulation/motions/shooting.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <complex>

#include "simulation/typed_flow.hpp"

namespace graze::simulation {
namespace {

constexpr int kModes = 20;

double stiffness_of_mode(int k) { return 1.7 * (k + 1) * (k + 1); }

// Uncoupled modes with these dampings, and the orbit that Newton's method finds from near theirs.
struct ShotModes {
  explicit ShotModes(const std::function<double(int)>& damping) {
    model::TypedModel typed{"W", {}, {}, {"W"}};
    for (int k = 0; k < kModes; ++k) {
      typed.equations.push_back(
          {fmt::format("q{}''", k),
           fmt::format("cos(W*t) - {1}*q{0} - ({2})*q{0}'", k, stiffness_of_mode(k), damping(k))});
      const std::complex<double> response =
          1.0 / std::complex(stiffness_of_mode(k) - 1, damping(k));
      truth.insert(truth.end(), {response.real(), -response.imag()});
    }
    TypedFlow flow(model::build_model(typed), {1});
    State guess = truth;
    guess[0] += 0.01;
    guess[3] += 0.01;
    const Extent extent = flow.flown(1, guess, kTurn, kSettling.fine_tolerance).extent;
    const double one_period = flow.integrator.work();
    found = shoot(flow.integrator, {{1, guess, 1, extent}})[0];
    periods_of_work = flow.integrator.work() / one_period;
  }

  State truth;
  std::optional<Motion> found;
  double periods_of_work = 0;
};

TEST(Shooting, DifferentiatesOnlyInTheSlowDirections) {
  const ShotModes few([](int k) { return 0.05 * std::pow(k + 1, 1.5) + (k > 1 ? 1.5 : 0); });
  const ShotModes all([](int k) { return 0.05 + 0.001 * k; });
  for (const ShotModes* shot : {&few, &all}) {
    ASSERT_TRUE(shot->found);
    EXPECT_NEAR(shot->found->lyapunov, -0.025, 1e-5);
    for (int c = 0; c < 2 * kModes; ++c)
      EXPECT_NEAR(shot->found->points[0][c], shot->truth[c], 1e-5);
  }
  EXPECT_LT(few.periods_of_work, all.periods_of_work / 2);
}

TEST(Shooting, SeesOneUnstableModeAmongMany) {
  EXPECT_FALSE(ShotModes([](int k) { return k == 13 ? -0.002 : k == 0 ? 0.05 : 2; }).found);
}

}  // namespace
}  // namespace graze::simulation
