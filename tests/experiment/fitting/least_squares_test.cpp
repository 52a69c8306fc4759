#include "experiment/fitting/least_squares.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace graze::experiment {
namespace {

constexpr int kSamples = 100;

double time_of(int sample) { return 3.0 * sample / kSamples; }

/// 2 exp(-0.7 t), with noise that grows with t.
std::vector<double> noisy_decay(std::mt19937& random, double noise) {
  std::normal_distribution<double> normal;
  std::vector<double> data(kSamples);
  for (int i = 0; i < kSamples; ++i) {
    data[i] = 2 * std::exp(-0.7 * time_of(i)) + noise * (0.5 + time_of(i)) * normal(random);
  }
  return data;
}

/// Fits a exp(-b t).
LeastSquaresProblem decay_problem(const std::vector<double>& data) {
  return {.unknowns = {{.value = 3, .size = 3}, {.value = 0.3, .size = 0.3}},
          .groups = std::vector<int>(data.size(), 0),
          .residuals = [data](std::span<const double> values) {
            std::vector<Residual> residuals;
            for (int i = 0; i < kSamples; ++i) {
              const double decay = std::exp(-values[1] * time_of(i));
              residuals.push_back(
                  {values[0] * decay - data[i], {decay, -time_of(i) * values[0] * decay}});
            }
            return residuals;
          }};
}

TEST(LeastSquares, StandardErrorsMatchTheScatterOfRepeatedFits) {
  std::mt19937 random(1);
  constexpr int kTrials = 300;
  double squares = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const LeastSquaresSummary summary = solve(decay_problem(noisy_decay(random, 0.01)));
    ASSERT_TRUE(summary.converged);
    ASSERT_TRUE(summary.estimates[1].determined);
    squares +=
        std::pow((summary.estimates[1].value - 0.7) / summary.estimates[1].standard_error, 2);
  }
  EXPECT_NEAR(std::sqrt(squares / kTrials), 1, 0.15);
}

TEST(LeastSquares, RecoversExactData) {
  std::mt19937 random(1);
  const LeastSquaresSummary summary = solve(decay_problem(noisy_decay(random, 0)));
  EXPECT_TRUE(summary.converged);
  EXPECT_NEAR(summary.estimates[0].value, 2, 1e-7);
  EXPECT_NEAR(summary.estimates[1].value, 0.7, 1e-7);
}

TEST(LeastSquares, ResistsAndNamesOutliers) {
  std::mt19937 random(2);
  std::vector<double> data = noisy_decay(random, 0.002);
  std::vector<int> spoilt;
  for (int i = 0; i < kSamples; i += 5) data[spoilt.emplace_back(i)] += 1;
  const LeastSquaresSummary summary = solve(decay_problem(data));
  EXPECT_NEAR(summary.estimates[1].value, 0.7, 0.003);
  EXPECT_EQ(summary.outliers, spoilt);
}

TEST(LeastSquares, StopsAtABoundAndLeavesOne) {
  std::mt19937 random(3);
  LeastSquaresProblem problem = decay_problem(noisy_decay(random, 0.01));
  problem.unknowns[0].high = 3;
  problem.unknowns[1].high = 0.65;
  const LeastSquaresSummary summary = solve(problem);
  EXPECT_TRUE(summary.converged);
  EXPECT_FALSE(summary.estimates[0].at_bound);
  EXPECT_NEAR(summary.estimates[0].value, 2, 0.1);
  EXPECT_TRUE(summary.estimates[1].at_bound);
  EXPECT_DOUBLE_EQ(summary.estimates[1].value, 0.65);
}

TEST(LeastSquares, NamesIdleAndInterchangeableUnknowns) {
  for (const double noise : {0.0, 0.01}) {
    std::mt19937 random(4);
    LeastSquaresProblem problem = decay_problem(noisy_decay(random, noise));
    problem.unknowns.insert(problem.unknowns.end(), {{.value = 0}, {.value = 5}});
    // The third adds to the first, and nothing depends on the fourth.
    problem.residuals = [inner = problem.residuals](std::span<const double> values) {
      std::vector<Residual> residuals = inner(std::vector{values[0] + values[2], values[1]});
      for (Residual& row : residuals) row.slopes.insert(row.slopes.end(), {row.slopes[0], 0});
      return residuals;
    };
    const LeastSquaresSummary summary = solve(problem);
    EXPECT_TRUE(summary.converged);
    std::vector<bool> determined;
    for (const Estimate& estimate : summary.estimates) determined.push_back(estimate.determined);
    EXPECT_THAT(determined, ::testing::ElementsAre(false, true, false, false));
    EXPECT_NEAR(summary.estimates[1].value, 0.7, 0.02);
    EXPECT_EQ(summary.estimates[3].value, 5);
  }
}

TEST(LeastSquares, ABracketDecidesOnlyWhatTheOtherResidualsLeaveOpen) {
  std::mt19937 random(7);
  LeastSquaresProblem problem = decay_problem(noisy_decay(random, 0.01));
  problem.unknowns.push_back({.value = 0, .size = 5});
  problem.groups.insert(problem.groups.end(), {0, 0});
  problem.brackets = {0.1, 0.1};
  // The third unknown is within 0.1 of 4, and nothing else says so. The first is not near 2.5.
  problem.residuals = [inner = problem.residuals](std::span<const double> values) {
    std::vector<Residual> residuals = inner(values);
    for (Residual& row : residuals) row.slopes.push_back(0);
    residuals.push_back({values[2] - 4, {0, 0, 1}});
    residuals.push_back({values[0] - 2.5, {1, 0, 0}});
    return residuals;
  };
  const LeastSquaresSummary summary = solve(problem);
  EXPECT_TRUE(summary.converged);
  EXPECT_NEAR(summary.estimates[0].value, 2, 0.02);
  EXPECT_NEAR(summary.estimates[2].value, 4, 0.01);
  EXPECT_NEAR(summary.estimates[2].standard_error, 0.1 / std::sqrt(3), 0.025);
}

TEST(LeastSquares, AnUnknownThatOneResidualDecidesHasItsNoise) {
  std::mt19937 random(8);
  LeastSquaresProblem problem = decay_problem(noisy_decay(random, 0.01));
  problem.unknowns.push_back({.value = 0});
  problem.residuals = [inner = problem.residuals](std::span<const double> values) {
    std::vector<Residual> residuals = inner(values);
    for (Residual& row : residuals) row.slopes.push_back(0);
    residuals[50].value += values[2];
    residuals[50].slopes[2] = 1;
    return residuals;
  };
  EXPECT_NEAR(solve(problem).estimates[2].standard_error, 0.02, 0.008);
}

TEST(LeastSquares, SaysWhenItRunsOutOfEvaluations) {
  std::mt19937 random(5);
  LeastSquaresProblem problem = decay_problem(noisy_decay(random, 0.01));
  problem.max_evaluations = 2;
  const LeastSquaresSummary summary = solve(problem);
  EXPECT_FALSE(summary.converged);
  EXPECT_EQ(summary.evaluations, 2);
}

TEST(LeastSquares, PassesOnAnExceptionOfTheResiduals) {
  std::mt19937 random(6);
  LeastSquaresProblem problem = decay_problem(noisy_decay(random, 0.01));
  problem.residuals = [inner = problem.residuals](std::span<const double> values) {
    return values[0] == 3 ? inner(values) : throw std::range_error("moved");
  };
  EXPECT_THROW(solve(problem), std::range_error);
}

}  // namespace
}  // namespace graze::experiment
