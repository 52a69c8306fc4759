#include "simulation/stiff/rosenbrock.hpp"

#include <gtest/gtest.h>

#include <random>

#include "model/model.hpp"
#include "orbit/equations/variation.hpp"

namespace graze::simulation {
namespace {

using model::Buffer;
using model::Expr;
using model::kLanes;
using orbit::state_variable;

// Factors random matrices with this pattern, and checks the solutions by their residuals.
SparseLu checked_factors(int size, const std::vector<MatrixEntry>& pattern) {
  constexpr int kCount = 40;
  std::mt19937 random(1);
  const auto drawn = [&](std::size_t count) {
    Buffer values(count * kCount);
    for (double& value : values) value = std::ldexp(random(), -31) - 1;
    return values;
  };
  const Buffer values = drawn(pattern.size());
  const Buffer wanted = drawn(size);
  const Buffer shifts(kCount, 20);
  std::vector<model::Column> entries(pattern.size());
  for (std::size_t k = 0; k < pattern.size(); ++k) entries[k] = {&values[k * kCount], 1};
  SparseLu factors(size, pattern);
  factors.factor(kCount, shifts.data(), entries);
  Buffer x = wanted;
  factors.solve(x.data());
  Buffer product = x;
  for (double& value : product) value *= shifts[0];
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto [row, column] = pattern[k / kCount];
    product[row * kCount + k % kCount] -= values[k] * x[column * kCount + k % kCount];
  }
  for (std::size_t k = 0; k < x.size(); ++k) EXPECT_NEAR(product[k], wanted[k], 1e-13);
  return factors;
}

std::vector<MatrixEntry> pattern_where(int size, const std::function<bool(int, int)>& is_entry) {
  std::vector<MatrixEntry> pattern;
  for (int k = 0; k < size * size; ++k) {
    if (is_entry(k / size, k % size)) pattern.push_back({k / size, k % size});
  }
  return pattern;
}

TEST(SparseLu, SolvesAnArrowAndABandWithoutFill) {
  for (const std::vector<MatrixEntry>&pattern :
       {pattern_where(50, [](int r, int c) { return r == c || r < 2 || c < 2; }),
        pattern_where(50, [](int r, int c) { return std::abs(r - c) <= 2; })}) {
    const SparseLu factors = checked_factors(50, pattern);
    EXPECT_EQ(factors.entries(), std::ssize(pattern));
    EXPECT_LE(factors.products(), 4 * 50);
  }
}

TEST(SparseLu, SolvesAScatteredMatrixWithItsFill) {
  std::mt19937 random(2);
  const auto pattern = pattern_where(30, [&](int, int) { return random() % 6 == 0; });
  EXPECT_GT(checked_factors(30, pattern).entries(), std::ssize(pattern) + 30);
}

// Equal steps from the phase 0 to 1, the same in every lane.
struct EqualSteps {
  EqualSteps(const std::vector<Expr>& rates, int states, const std::vector<double>& start,
             int steps)
      : method(rates, states, static_cast<int>(start.size())), lengths(kLanes, 1.0 / steps) {
    for (const double value : start) end.insert(end.end(), kLanes, value);
    before = end;
    for (int k = 0; k < steps; ++k) {
      before.swap(end);
      phases.assign(kLanes, k * lengths[0]);
      method.step({kLanes, before.data(), kLanes, phases.data()}, lengths.data());
      method.interpolate(1, end.data(), nullptr);
    }
  }

  Rosenbrock method;
  Buffer lengths, phases, before, end;
};

// Its solution is (exp(sin t), cos t).
std::vector<Expr> coupled_pair() {
  const Expr x = state_variable(0);
  const Expr y = state_variable(1);
  const Expr t = model::Model::phase();
  return {x * y, y * y - cos(t) * cos(t) - log(x)};
}

TEST(Rosenbrock, HasTheOrderFiveAndAnEstimateToMatch) {
  const auto errors = [](int steps) {
    EqualSteps run(coupled_pair(), 2, {1, 1}, steps);
    Buffer slopes(run.end.size());
    Buffer estimates(run.end.size());
    run.method.assess(slopes.data(), estimates.data());
    const double middle = 1 - 0.7 / steps;
    run.method.interpolate(0.3, nullptr, slopes.data());
    return std::array{std::abs(run.end[0] - std::exp(std::sin(1))), estimates[0],
                      std::abs(slopes[kLanes] + std::sin(middle))};
  };
  const std::array<double, 3> orders = {5, 5, 4};
  for (int k = 0; k < 3; ++k)
    EXPECT_NEAR(std::log2(errors(64)[k] / errors(128)[k]), orders[k], 0.3);
}

// Prothero and Robinson's equation, on which most methods lose their order.
TEST(Rosenbrock, FollowsAMovingTargetAtAnyStiffness) {
  const Expr t = model::Model::phase();
  for (const double rate : {1.0, 1e2, 1e4, 1e8, 1e14}) {
    const EqualSteps run({cos(t) - rate * (state_variable(0) - sin(t))}, 1, {0}, 16);
    EXPECT_NEAR(run.end[0], std::sin(1), 1e-8) << rate;
  }
}

TEST(Rosenbrock, WipesOutAFastMotionButOwnsUpToIt) {
  EqualSteps run({-1e9 * state_variable(0)}, 1, {3}, 1);
  Buffer slopes(kLanes);
  Buffer errors(kLanes);
  run.method.assess(slopes.data(), errors.data());
  EXPECT_NEAR(run.end[0], 0, 1e-7);
  EXPECT_NEAR(errors[0], 3, 1e-6);
}

TEST(Rosenbrock, StepsAVariationByTheDerivativeOfItsStep) {
  std::vector<Expr> rates = coupled_pair();
  for (const Expr& rate : orbit::varied(coupled_pair(), 2)) rates.push_back(rate);
  const auto end = [](double shift) {
    return EqualSteps(coupled_pair(), 2, {1 + 0.3 * shift, 1 - shift}, 2).end;
  };
  const EqualSteps run(rates, 2, {1, 1, 0.3, -1}, 2);
  for (const int k : {0, kLanes})
    EXPECT_NEAR(run.end[2 * kLanes + k], (end(1e-5)[k] - end(-1e-5)[k]) / 2e-5, 1e-8);
}

TEST(Jacobian, KnowsItsFastestRateInAnyUnits) {
  const Buffer zeros(4 * kLanes);
  for (const double unit : {1e-8, 1.0, 1e8}) {
    const std::vector<Expr> rates = {state_variable(1), state_variable(2) - state_variable(0),
                                     unit * state_variable(3),
                                     -1e6 / unit * state_variable(2) - 60 * state_variable(3)};
    Jacobian jacobian(rates, 4);
    jacobian.evaluate({kLanes, zeros.data(), kLanes, zeros.data()});
    EXPECT_NEAR(std::log2(jacobian.spectral_radii()[0] / 1e3), 0, 2) << unit;
    EXPECT_NEAR(jacobian.eigenvalues(0)[0].real(), -30, 1e-6) << unit;
  }
}

}  // namespace
}  // namespace graze::simulation
