#include "structure/reducer.hpp"

#include <gmock/gmock.h>

#include "structure/factor.hpp"
#include "support/structures.hpp"

namespace graze::structure {
namespace {

using support::cantilever;
using support::chain;
using support::Matrices;
using support::sparse;
using testing::HasSubstr;

Problem problem_of(const Matrices& matrices, std::vector<int> points) {
  return {{sparse(matrices.mass)}, {{sparse(matrices.stiffness)}}, {}, std::move(points)};
}

Reduction reduced(const Matrices& matrices, std::vector<int> points, int modes) {
  return Reducer(problem_of(matrices, std::move(points))).reduce(modes).own;
}

double flexibility(const Reduction& reduction, int a, int b) {
  double sum = 0;
  for (int k = 0; k < reduction.points.columns; ++k)
    sum += reduction.points.at(a, k) * reduction.points.at(b, k) / reduction.eigenvalues[k];
  return sum;
}

std::string fault_of(Problem problem, int modes = 4) {
  try {
    Reducer(std::move(problem)).reduce(modes);
  } catch (const Fault& fault) {
    return fault.what();
  }
  return "(accepted)";
}

// The first size is solved densely, and the second by Lanczos's method.
class BothSolvers : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Reducer, BothSolvers, testing::Values(60, 400));

TEST_P(BothSolvers, AChainHasItsFrequenciesAndItsFlexibility) {
  const int n = GetParam();
  const Reduction reduction = reduced(chain(n), {n - 1, 9}, 20);
  ASSERT_EQ(reduction.modes, 20);
  EXPECT_EQ(reduction.eigenvalues.size(), 22);
  EXPECT_EQ(reduction.shift, 0);
  for (int k = 0; k < 20; ++k)
    EXPECT_NEAR(std::sqrt(reduction.eigenvalues[k]) / support::chain_frequency(n, k), 1, 1e-10);
  EXPECT_NEAR(flexibility(reduction, 0, 0), n, 1e-8);
  EXPECT_NEAR(flexibility(reduction, 0, 1), 10, 1e-8);
  EXPECT_NEAR(flexibility(reduction, 1, 1), 10, 1e-8);
}

TEST_P(BothSolvers, ACantileverHasItsFrequenciesThoughItsSlopesHaveNoMass) {
  const int n = GetParam();
  for (const bool lumped : {false, true}) {
    const Reduction reduction = reduced(cantilever(n, lumped), {2 * n - 2}, 3);
    const double tolerance = lumped ? 4.0 / (n * n) : 1e-5;
    EXPECT_NEAR(std::sqrt(reduction.eigenvalues[0]) / std::pow(1.87510407, 2), 1, tolerance);
    EXPECT_NEAR(std::sqrt(reduction.eigenvalues[2]) / std::pow(7.85475744, 2), 1, tolerance);
    EXPECT_NEAR(flexibility(reduction, 0, 0), 1.0 / 3, 1e-5);
  }
}

TEST_P(BothSolvers, AFreeChainHasARigidMode) {
  const int n = GetParam();
  Matrices matrices = chain(n, true);
  matrices.stiffness *= 0.7;
  const Reduction reduction = reduced(matrices, {0}, 5);
  EXPECT_EQ(reduction.eigenvalues[0], 0);
  EXPECT_NEAR(reduction.points.at(0, 0), 1 / std::sqrt(n), 1e-10);
  for (int k = 1; k < 5; ++k) {
    const double exact = 0.7 * std::pow(2 * std::sin(k * std::numbers::pi / (2 * n)), 2);
    EXPECT_NEAR(reduction.eigenvalues[k] / exact, 1, 1e-9);
  }
}

TEST_P(BothSolvers, RepeatedModesAreAllFoundAndStayTogether) {
  const int n = GetParam() / 5;
  const Reductions all = Reducer(problem_of(support::copies(chain(n), 5), {n - 1})).reduce(6);
  ASSERT_EQ(all.own.modes, 10);
  ASSERT_TRUE(all.finer);
  ASSERT_EQ(all.finer->modes, 20);
  for (int k = 0; k < 20; ++k)
    EXPECT_NEAR(std::sqrt(all.finer->eigenvalues[k]), support::chain_frequency(n, k / 5), 1e-10);
}

TEST_P(BothSolvers, WhatWasAskedBeforeChangesNoBit) {
  const Problem problem = problem_of(support::copies(chain(GetParam() / 2), 2), {3, 20});
  Reducer used(problem);
  used.reduce(24);
  EXPECT_EQ(to_bytes(used.reduce(4)), to_bytes(Reducer(problem).reduce(4)));
}

TEST_P(BothSolvers, ModesBelowAFrequencyAreCounted) {
  Reducer reducer(problem_of(chain(GetParam()), {0}));
  const double fifteenth = std::pow(support::chain_frequency(GetParam(), 14), 2);
  EXPECT_EQ(reducer.modes_below(1.001 * fifteenth), 15);
  EXPECT_EQ(reducer.modes_below(0.999 * fifteenth), 14);
  EXPECT_EQ(reducer.modes_below(0), 1);
  EXPECT_EQ(reducer.modes_below(10), std::min(GetParam(), kMostModes));
}

TEST(Reducer, ALargeMassOfLowRankGivesACompleteModel) {
  Matrices matrices = chain(400);
  const Vector first = Vector::Ones(400);
  const Vector second = Vector::Unit(400, 399);
  matrices.mass = first * first.transpose() + second * second.transpose();
  const Reduction reduction = reduced(matrices, {399}, 4);
  EXPECT_TRUE(reduction.complete);
  EXPECT_EQ(reduction.modes, 2);
  EXPECT_NEAR(flexibility(reduction, 0, 0), 400, 1e-7);
}

TEST(Reducer, StaticVectorsThatFillTheSpaceMakeItComplete) {
  const Reductions all = Reducer(problem_of(chain(6), {5, 2})).reduce(4);
  EXPECT_TRUE(all.own.complete);
  EXPECT_EQ(all.own.modes, 6);
  EXPECT_FALSE(all.finer);
  EXPECT_NEAR(std::sqrt(all.own.eigenvalues[5]), support::chain_frequency(6, 5), 1e-13);
}

TEST(Reducer, ARowThatAbaqusHoldsIsFixed) {
  Matrices matrices = chain(7, true);
  matrices.stiffness(0, 0) = 1e36;
  const Reduction reduction = reduced(matrices, {6}, 64);
  ASSERT_EQ(reduction.modes, 6);
  for (int k = 0; k < 6; ++k)
    EXPECT_NEAR(std::sqrt(reduction.eigenvalues[k]), support::chain_frequency(6, k), 1e-13);
  EXPECT_THAT(fault_of(problem_of(matrices, {0})), HasSubstr("row 1 is held fixed"));
}

TEST(Reducer, ClassicalDampingIsExactlyDiagonalAndNeedsNoVectors) {
  const Matrices beam = cantilever(40);
  Problem problem = problem_of(beam, {78});
  problem.damping.push_back({sparse(0.3 * beam.mass + 1e-3 * beam.stiffness)});
  const Reduction reduction = Reducer(problem).reduce(8).own;
  ASSERT_EQ(reduction.eigenvalues.size(), 9);
  Matrix damping = matrix_of(reduction.damping[0].modal);
  for (int k = 0; k < 9; ++k)
    EXPECT_NEAR(damping(k, k) / (0.3 + 1e-3 * reduction.eigenvalues[k]), 1, 1e-8);
  damping.diagonal().setZero();
  EXPECT_TRUE(damping.isZero(0));
}

TEST(Reducer, MotionWithoutMassIsRefusedOnlyWhereItMatters) {
  const Matrices beam = cantilever(4, true);
  EXPECT_THAT(fault_of(problem_of(beam, {7})), HasSubstr("row 8 has no mass"));

  Problem with_moment = problem_of(beam, {6});
  with_moment.loads.push_back({{0, 0, 0, 0, 0, 0, 0, 1}});
  const Reduction reduction = Reducer(with_moment).reduce(4).own;
  double tip = 0;
  for (int k = 0; k < 4; ++k)
    tip += reduction.points.at(0, k) * reduction.loads.at(k, 0) / reduction.eigenvalues[k];
  EXPECT_NEAR(tip, 0.5, 1e-12);

  Problem with_damper = problem_of(beam, {6});
  with_damper.damping.push_back({sparse(Vector::Unit(8, 7).asDiagonal())});
  EXPECT_THAT(fault_of(with_damper), HasSubstr("acts on rows without mass"));

  const Matrices singular{Matrix::Ones(2, 2), Matrix::Identity(2, 2)};
  EXPECT_THAT(fault_of(problem_of(singular, {0})), HasSubstr("moves a part without mass"));
}

TEST(Reducer, ASoftModeIsNotTakenForARigidOne) {
  // The second difference of a strip that is pinned at both ends, squared.
  const auto strip = [](int n) {
    Problem problem{{{n, n, {}, {}}}, {{{n, n, {}, {}}}}, {}, {n / 2}};
    for (int j = 0; j < n; ++j) {
      problem.mass.matrix.entries.push_back({j, j, 1});
      const double own = j == 0 || j == n - 1 ? 5 : 6;
      for (int i = std::max(j - 2, 0); i <= std::min(j + 2, n - 1); ++i)
        problem.stiffness[0].matrix.entries.push_back({i, j,
                                                       i == j             ? own
                                                       : (i - j) % 2 == 0 ? 1
                                                                          : -4});
    }
    return problem;
  };
  const double exact = std::pow(2 * std::sin(std::numbers::pi / 14'002), 4);
  EXPECT_NEAR(Reducer(strip(7000)).reduce(2).own.eigenvalues[0] / exact, 1, 0.05);
  EXPECT_THAT(fault_of(strip(15'000)), HasSubstr("lost in the rounding"));
}

TEST(Factor, SolvesOnAGridWithWidePanels) {
  constexpr int kSide = 14;
  constexpr int kNodes = kSide * kSide * kSide;
  Sparse lower(kNodes, kNodes);
  lower.reserve(Eigen::VectorXi::Constant(kNodes, 4));
  for (int k = 0; k < kNodes; ++k) {
    lower.insert(k, k) = 6;
    for (const int step : {1, kSide, kSide * kSide}) {
      if (k / step % kSide + 1 < kSide) lower.insert(k + step, k) = std::sin(k + step);
    }
  }
  Factor factor(lower, 1'000'000);
  EXPECT_FALSE(factor.compute(-lower));
  ASSERT_TRUE(factor.compute(lower));
  const Vector truth = Vector::LinSpaced(kNodes, 0, kNodes).array().cos();
  const Vector forces = lower.selfadjointView<Eigen::Lower>() * truth;
  EXPECT_TRUE(factor.deflection(factor.response_to(forces)).isApprox(truth, 1e-13));
  EXPECT_NEAR(factor.response_to(forces).squaredNorm() / truth.dot(forces), 1, 1e-13);
}

TEST(Factor, PredictsItsSizeAndGivesUpEarly) {
  const Sparse full = Matrix(Matrix::Ones(100, 100).triangularView<Eigen::Lower>()).sparseView();
  EXPECT_EQ(Factor(full, 10'000).entries(), 5050);
  EXPECT_THAT(Factor(full, 1000).entries(), testing::AllOf(testing::Gt(1000), testing::Lt(1100)));
  const Sparse band = Matrix(chain(100).stiffness.triangularView<Eigen::Lower>()).sparseView();
  EXPECT_EQ(Factor(band, 10'000).entries(), 199);
}

}  // namespace
}  // namespace graze::structure
