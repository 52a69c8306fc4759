// Oscillators whose branches meet, switch or degenerate in ways that the beam's do not. Each is
// checked against an equivalent one, or against a closed form.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "study/studies.hpp"

namespace graze::study {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Pointwise;
using ::testing::SizeIs;

constexpr double kInf = model::kInfinity;
constexpr double kDuffingPitchfork = 2.715798483;  // From shooting.

TEST(Oscillators, APitchforkOfAnUnknownSymmetryIsListedOnceFromEitherBranch) {
  // Duffing's oscillator about x = 1, which graze does not see as symmetric.
  Study study = oscillator("-0.2*v - (x-1) - (x-1)^3 + A*cos(t)", {"A"}, {0}, 0.5, 6);
  for (const bool from_side : {false, true}) {
    study.switch_depth = from_side ? 0 : 1;
    study.start = from_side ? std::vector{2.0, 1.0} : std::vector<double>();
    const Diagram diagram(study);
    EXPECT_THAT(diagram.faults, IsEmpty());
    EXPECT_THAT(diagram.curves, SizeIs(2));
    EXPECT_THAT(diagram.at(PointKind::branch_point, 0),
                ElementsAre(DoubleNear(kDuffingPitchfork, 1e-8)));
    EXPECT_THAT(diagram.at(PointKind::fold, 0), IsEmpty());
  }
}

// At this damping the mesh shrinks in the very step before the junction.
TEST(Oscillators, ASideBranchReachesItsParentStraightAfterAChangeOfMesh) {
  Study study = oscillator("-0.1575*v - x - x^3 + A*cos(t)", {"A"}, {0}, 0.5, 30);
  study.switch_depth = 1;
  const Diagram diagram(study);
  EXPECT_THAT(diagram.faults, IsEmpty());
  EXPECT_EQ(diagram.curves.at(1).ends[0].reason, EndReason::junction);
  EXPECT_EQ(diagram.curves.at(1).ends[1].reason, EndReason::junction);
}

TEST(Oscillators, ABranchPointHasTheSameLocusWhetherItsSymmetryIsKnownOrNot) {
  const auto end_of_locus = [](const std::string& acceleration) {
    Study study = oscillator(acceleration, {"A", "c"}, {0, 0.2}, 0.5, 5);
    study.loci = {1, 0.2, 0.3};
    const Diagram diagram(study);
    EXPECT_THAT(diagram.faults, IsEmpty());
    EXPECT_EQ(diagram.count(CurveKind::branch_point_locus), 1);
    return diagram.curves.back().coordinates.end()[-2];
  };
  EXPECT_NEAR(end_of_locus("-c*v - (x-1) - (x-1)^3 + A*cos(t)"),
              end_of_locus("-c*v - x - x^3 + A*cos(t)"), 1e-7);
}

// Undamped, Mathieu's equation x'' + (a + b cos t) x = 0 is unstable between known characteristic
// values: 4 a = a_1(q), b_2(q) and a_2(q), here at q = 2 b = 1.
TEST(Oscillators, MathieusTonguesHaveTheirTabulatedEdges) {
  Study study = oscillator("-1e-6*v - (a + 0.5*cos(t))*x - x^3", {"a"}, {0}, 0.2, 1.3);
  const Diagram diagram(study);
  EXPECT_THAT(diagram.at(PointKind::period_doubling, 0),
              ElementsAre(DoubleNear(1.85910807 / 4, 1e-8)));
  EXPECT_THAT(diagram.at(PointKind::branch_point, 0),
              ElementsAre(DoubleNear(3.91702477 / 4, 1e-8), DoubleNear(4.37130098 / 4, 1e-8)));
}

TEST(Oscillators, TwoStopsAtOneGapActAsOne) {
  const Diagram twins(oscillator("-0.05*v - k*x - 2*max(x-a, 0) - 3*max(x-b, 0) + 0.2*cos(t)",
                                 {"k", "a", "b", "log10_p"}, {0, 1, 1, kInf}, 0.3, 2));
  const Diagram single(oscillator("-0.05*v - k*x - 5*max(x-1, 0) + 0.2*cos(t)", {"k", "log10_p"},
                                  {0, kInf}, 0.3, 2));
  EXPECT_THAT(twins.faults, IsEmpty());
  EXPECT_THAT(twins.at(PointKind::fold, 0), SizeIs(2));
  EXPECT_THAT(twins.at(PointKind::fold, 0),
              Pointwise(DoubleNear(1e-9), single.at(PointKind::fold, 0)));
}

TEST(Oscillators, FrictionAndStopsTogetherAreTheLimitOfTheirSmoothing) {
  Study study =
      oscillator("-0.05*v - k*x - 10*max(x-1, 0) - 10*min(x+1, 0) - 0.03*sign(v) + 0.3*cos(t)",
                 {"k", "log10_p"}, {0, kInf}, 0.5, 2);
  const Diagram exact(study);
  study.parameters[1] = 5;
  EXPECT_THAT(exact.faults, IsEmpty());
  EXPECT_THAT(exact.at(PointKind::grazing, 0), SizeIs(2));
  EXPECT_THAT(exact.at(PointKind::fold, 0), SizeIs(1));
  EXPECT_THAT(exact.at(PointKind::fold, 0),
              Pointwise(DoubleNear(1e-5), Diagram(study).at(PointKind::fold, 0)));
}

TEST(Oscillators, ASwitchAtPhaseZeroIsLikeAnyOther) {
  const auto folds = [](const std::string& wave) {
    return Diagram(oscillator("-0.1*v - k*x - x^3 + 0.2*sign(" + wave + "(t))", {"k", "log10_p"},
                              {0, kInf}, -4, 2))
        .at(PointKind::fold, 0);
  };
  EXPECT_THAT(folds("sin"), SizeIs(::testing::Ge(2)));
  EXPECT_THAT(folds("sin"), Pointwise(DoubleNear(1e-9), folds("cos")));
}

TEST(Oscillators, ASubharmonicSearchListsEachOrbitWithItsLeastPeriod) {
  Study study = oscillator("-0.005*v - 0.06*x - x^3 + A*cos(t)", {"A"}, {0}, 0.02, 0.04);
  study.period_multiple = 3;
  study.start = {0.25, 0};
  int subharmonics = 0;
  for (const Curve& curve : Diagram(study).curves) {
    if (curve.span.periods == 1) continue;
    ++subharmonics;
    EXPECT_EQ(curve.span.periods, 3);
    EXPECT_GT(curve.amplitude(0), 0.1);  // The harmonic response is about A.
  }
  EXPECT_GE(subharmonics, 2);
}

TEST(Oscillators, AChainOfTenMassesIsTracedThroughItsFirstResonance) {
  constexpr int kMasses = 10;
  model::TypedModel chain{"w", {}, {}, {"w"}};
  const auto x = [](int k) { return k >= 0 && k < kMasses ? fmt::format("x{}", k) : "0"; };
  for (int k = 0; k < kMasses; ++k) {
    chain.equations.push_back({x(k), fmt::format("v{}", k)});
    chain.equations.push_back(
        {fmt::format("v{}", k), fmt::format("{0} - 2*{1} + {2} - 0.03*v{3} - {1}^3{4}", x(k - 1),
                                            x(k), x(k + 1), k, k == 0 ? " + 0.2*cos(w*t)" : "")});
  }
  Study study;
  study.model = std::make_shared<const model::Model>(model::build_model(chain));
  study.parameters = {0};
  study.vary = {0, 0.2, 0.3};
  const Diagram diagram(study);
  EXPECT_THAT(diagram.faults, IsEmpty());
  // Liouville's formula, at the last point.
  const Curve& curve = diagram.curves.at(0);
  std::complex<double> product = 1;
  for (int k = 1; k <= 2 * kMasses; ++k) product *= curve.multipliers.end()[-k];
  EXPECT_NEAR(std::log(product.real()), -0.03 * kMasses * 2 * std::numbers::pi / 0.3, 1e-7);
}

TEST(Oscillators, TheWellsAreFoundWhereRestIsUnstable) {
  const Diagram diagram(oscillator("-0.25*v + x - x^3 + A*cos(t)", {"A"}, {0}, 0.01, 0.1));
  EXPECT_TRUE(std::any_of(diagram.curves.begin(), diagram.curves.end(), [](const Curve& curve) {
    return curve.stable[0] == 1 && std::abs(curve.amplitude(0) - 1) < 0.02;
  }));
}

}  // namespace
}  // namespace graze::study
