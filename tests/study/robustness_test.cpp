// The expected values are from shooting and, unsmoothed, from the closed-form pieces.
#include <gmock/gmock.h>

#include "study/studies.hpp"

namespace graze::study {
namespace {

Diagram judged(Study study) {
  study.robustness = Robustness{1e-3};
  return Diagram(study);
}

std::vector<double> limits_of(const Diagram& diagram, Fate fate) {
  std::vector<double> limits;
  for (const Verdict& verdict : diagram.verdicts) {
    if (verdict.fate == fate) limits.push_back(verdict.limit);
  }
  std::sort(limits.begin(), limits.end());
  return limits;
}

auto are_near(double a, double b) {
  return ::testing::ElementsAre(::testing::DoubleNear(a, 2e-9), ::testing::DoubleNear(b, 2e-9));
}

TEST(Robustness, ContinuousForcingHasTwoInducedFoldsAndTwoRobustOnes) {
  const Diagram diagram = judged(beam_study({.nu = 0, .log10_p = 1.1}));
  EXPECT_EQ(diagram.verdicts.size(), 4);
  EXPECT_THAT(limits_of(diagram, Fate::induced), are_near(0.912314382, 0.912314382));
  EXPECT_THAT(limits_of(diagram, Fate::robust), are_near(1.112870304, 2.304755387));
  for (const Verdict& verdict : diagram.verdicts) {
    if (verdict.fate != Fate::induced) continue;
    EXPECT_NEAR(verdict.settled_log10_p, 1.525314148, 2e-9);
  }
}

TEST(Robustness, DiscontinuousForcingHasTwoRobustFoldsAndTwoThatTendToGrazing) {
  Study study = beam_study({});
  study.sections = {{kSmoothing, {1.5, 3, model::kInfinity}}};
  const Diagram diagram = judged(study);
  EXPECT_EQ(diagram.verdicts.size(), 4);
  EXPECT_THAT(limits_of(diagram, Fate::robust), are_near(0.908466111, 2.465981976));
  EXPECT_THAT(limits_of(diagram, Fate::grazing), are_near(0.917085322, 1.112896152));

  // A section at the settling point has the fold just at the tolerance.
  for (const Verdict& verdict : diagram.verdicts) {
    EXPECT_EQ(verdict.section, 0);
    if (verdict.settled_log10_p == 1.5) continue;
    double nearest = 1;
    for (const double fold :
         Diagram(beam_study({.log10_p = verdict.settled_log10_p})).at(PointKind::fold, kOmega)) {
      nearest = std::min(nearest, std::abs(fold - verdict.limit));
    }
    EXPECT_NEAR(nearest, 1e-3, 2e-5);
  }
}

TEST(Robustness, AShortRangeLeavesFoldsUndecidedAndSaysWhy) {
  Study study = beam_study({.nu = 0, .log10_p = 1.1});
  study.loci = {kSmoothing, 1.1, 1.4};
  const Diagram diagram = judged(study);
  EXPECT_EQ(limits_of(diagram, Fate::undecided).size(), 3);
  for (const Verdict& verdict : diagram.verdicts) {
    if (verdict.fate != Fate::undecided) continue;
    EXPECT_THAT(verdict.reason, ::testing::HasSubstr("extend the range"));
  }
}

TEST(Robustness, TheFoldsOfAnIsolaAreJudgedBesideLociInAnotherParameter) {
  Study study = beam_study({.forcing = 0.0597});
  study.loci = {kForcing, 0.04, 0.2};
  const Diagram diagram = judged(study);
  EXPECT_EQ(diagram.at(PointKind::fold, kOmega).size(), 2);
  EXPECT_EQ(limits_of(diagram, Fate::robust).size(), 2);
}

TEST(Robustness, ThetaPassesThroughTheCuspsAtThreeStiffnesses) {
  for (const auto& [alpha, log10_p] :
       {std::pair{4.0, 1.142164862}, {5.9, 1.525314148}, {15.0, 2.354754834}}) {
    // From the cusp at another stiffness, to a window that ends at this one.
    Study study = beam_study({.alpha = 9, .nu = 0, .log10_p = 1.1}, 0.7, 1);
    study.loci = {kSmoothing, 1.1, 2.2};
    study.cusp_loci = {kAlpha, alpha, 20};
    const Diagram diagram(study);
    ASSERT_EQ(diagram.count(CurveKind::cusp_locus), 1);
    const Curve& theta = diagram.curves.back();
    EXPECT_EQ(theta.coordinates[2], alpha);
    EXPECT_NEAR(theta.coordinates[1], log10_p, 1e-7);
    EXPECT_EQ(theta.coordinates.back(), 20);
  }
}

TEST(Robustness, GroupsThatDifferOnlyInTheThirdParameterShareOneCuspLocus) {
  Study study = beam_study({.nu = 0, .log10_p = 1.1}, 0.7, 1);
  study.sections = {{kAlpha, {5, 8}}};
  study.loci = {kSmoothing, 1.1, 2.6};
  study.cusp_loci = {kAlpha, 4, 20};
  EXPECT_EQ(Diagram(study).count(CurveKind::cusp_locus), 1);
}

}  // namespace
}  // namespace graze::study
