// Diagrams are whole wherever the windows and sections fall, and say so when they are not. The
// expected values are from shooting.
#include <gmock/gmock.h>

#include "study/planning/planner.hpp"
#include "study/studies.hpp"
#include "study/tasks/worker.hpp"

namespace graze::study {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;

constexpr double kIsolaBirth = 0.059027458;
constexpr double kIsolaMerger = 0.060435257;

Study tongue(std::vector<double> forcings, double low = 0.5, double high = 3) {
  Study study = beam_study({}, low, high);
  study.sections = {{kForcing, std::move(forcings)}};
  study.loci = {kForcing, 0.04, 0.2};
  return study;
}

auto closed_branches(const Diagram& diagram) {
  return std::count_if(diagram.curves.begin(), diagram.curves.end(),
                       [](const Curve& c) { return c.closed() && c.kind == CurveKind::branch; });
}

TEST(Completion, AnIsolaIsFoundAndTracedOnceFromItsBirthToItsMerger) {
  for (const double offset : {1e-4, 1e-8}) {
    for (const auto& [forcing, isolas] : {std::pair{kIsolaBirth - offset, 0},
                                          {kIsolaBirth + offset, 1},
                                          {kIsolaMerger - offset, 1},
                                          {kIsolaMerger + offset, 0}}) {
      const Diagram diagram(tongue({forcing}));
      EXPECT_THAT(diagram.faults, IsEmpty());
      EXPECT_EQ(closed_branches(diagram), isolas) << forcing;
      EXPECT_EQ(diagram.count(CurveKind::branch), 1 + isolas) << forcing;
      EXPECT_EQ(diagram.count(CurveKind::fold_locus), 2);
      EXPECT_THAT(diagram.at(PointKind::branch_point, kOmega), IsEmpty()) << forcing;
    }
  }
}

TEST(Completion, AnIsolaIsFoundWhenTheWindowHoldsNeitherOfItsFolds) {
  const Diagram diagram(tongue({0.0597}, 1.2, 1.4));
  EXPECT_THAT(diagram.faults, IsEmpty());
  EXPECT_EQ(diagram.count(CurveKind::branch), 3);
  EXPECT_THAT(diagram.at(PointKind::isola_centre, kForcing),
              ElementsAre(DoubleNear(kIsolaBirth, 1e-9)));
}

TEST(Completion, AnIsolaIsFoundWhenItJoinsTheMainBranchOnlyBeyondTheLoci) {
  Study study = tongue({0.0597});
  study.loci = {kForcing, 0.0595, 0.0599};
  const Diagram diagram(study);
  EXPECT_THAT(diagram.faults, IsEmpty());
  EXPECT_THAT(diagram.at(PointKind::fold, kOmega),
              ElementsAre(DoubleNear(1.108055639, 1e-8), DoubleNear(1.493517998, 1e-8)));
  EXPECT_EQ(diagram.count(CurveKind::fold_locus), 2);
}

TEST(Completion, BranchesThatJoinOnlyOutsideTheWindowAreAllFound) {
  EXPECT_EQ(Diagram(beam_study({}, 1.5, 2)).count(CurveKind::branch), 3);
  EXPECT_EQ(Diagram(beam_study({}, 0.91, 0.912)).count(CurveKind::branch), 3);
  EXPECT_THAT(Diagram(beam_study({}, 2.3, 3)).at(PointKind::fold, kOmega),
              ElementsAre(DoubleNear(2.465981783, 1e-9)));
}

TEST(Completion, FoldsAreFoundInAVeryWideWindowAndOnItsEdges) {
  EXPECT_THAT(Diagram(beam_study({}, 0.05, 1e6)).at(PointKind::fold, kOmega), SizeIs(4));
  const Diagram tight(beam_study({}, 0.90867493, 2.46598179));
  EXPECT_THAT(tight.faults, IsEmpty());
  EXPECT_THAT(tight.at(PointKind::fold, kOmega), SizeIs(4));
}

TEST(Completion, TheLongestStepsDoNotPassOverALayer) {
  for (const double forcing : {0.15, 0.2, 0.25, 0.3}) {
    Study study = beam_study({.forcing = forcing}, 0.3, 30);
    study.step_scale = 10;
    EXPECT_THAT(Diagram(study).at(PointKind::fold, kOmega), SizeIs(4)) << forcing;
  }
}

TEST(Completion, AWindowThatReachesAbsurdlySlowForcingIsFollowedToItsEnd) {
  const Diagram diagram(beam_study({}, 1e-9, 1e9));
  EXPECT_THAT(diagram.at(PointKind::fold, kOmega), SizeIs(4));
  const continuation::Curve& branch = diagram.curves.at(0);
  EXPECT_EQ(branch.coordinates.at(0), 1e-9);
  EXPECT_NEAR(branch.amplitude(0), 0.2e-18, 1e-26);
  EXPECT_EQ(branch.stable[0], 1);
}

// Its free vibration never dies, so the multipliers need a mesh that resolves it.
TEST(Completion, WithoutDampingSuchAWindowEndsAtTheMeshLimit) {
  const Diagram diagram(beam_study({.xi = 1e-9, .forcing = 1e-3}, 1e-6, 1e-5));
  EXPECT_EQ(diagram.curves.at(0).ends[0].reason, EndReason::mesh_limit);
}

TEST(Completion, AnyParameterCanBeVariedEvenFromZero) {
  Study study = beam_study({.omega = 1.493517998});
  study.vary = {kForcing, 0, 0.1};
  const Diagram diagram(study);
  EXPECT_THAT(diagram.faults, IsEmpty());
  EXPECT_THAT(diagram.at(PointKind::fold, kForcing), ElementsAre(DoubleNear(0.0597, 1e-9)));
}

TEST(Completion, ALocusDoesNotJumpAcrossTheGapBetweenTwoCusps) {
  Study study = beam_study({0.01474, 0.68059, 10.84804, 0.05711, 1, 0.17691, 2.6188}, 0.6, 1);
  study.loci = {kSmoothing, 1, 4};
  const Diagram diagram(study);
  EXPECT_THAT(diagram.faults, IsEmpty());
  const std::vector<double> cusps = diagram.at(PointKind::cusp, kSmoothing);
  ASSERT_THAT(cusps, SizeIs(2));
  for (const auto& [log10_p, folds] : {std::pair{cusps[0] - 1e-4, 2},
                                       {cusps[0] + 1e-4, 0},
                                       {cusps[1] - 1e-4, 0},
                                       {cusps[1] + 1e-4, 2}}) {
    study.loci.reset();
    study.parameters[kSmoothing] = log10_p;
    EXPECT_THAT(Diagram(study).at(PointKind::fold, kOmega), SizeIs(folds)) << log10_p;
  }
}

TEST(Completion, ALocusKeepsItsDirectionWhereTheMeshLosesItsLastBreakpoint) {
  Study study = beam_study({0.09075, 1.69045, 19.51722, 0.40907, 1, 0.58408, 1.33085}, 0.6, 5.9);
  study.loci = {kForcing, 0.02, 0.6};
  const Diagram diagram(study);
  EXPECT_THAT(diagram.faults, IsEmpty());
  EXPECT_THAT(diagram.at(PointKind::transcritical, kForcing), SizeIs(1));
}

TEST(Completion, ACurveThatEndsEarlyKeepsItsPointsAndCostsNoOtherItsResult) {
  // The square root is undefined beyond a = b.
  Study study = oscillator("-0.1*v - 2*x + sqrt(b - a)*cos(t)", {"a", "b"}, {0, 0}, 1, 2);
  study.sections = {{1, {1.5, 0.5, 30}}};
  const Diagram diagram(study);
  ASSERT_THAT(diagram.curves, SizeIs(3));
  EXPECT_GT(diagram.curves[0].size(), 5);
  EXPECT_NEAR(diagram.curves[0].coordinates.back(), 1.5, 1e-3);
  EXPECT_THAT(diagram.curves[0].ends[1].message, HasSubstr("at a = 1."));
  EXPECT_EQ(diagram.curves[1].ends[0].reason, EndReason::no_start);
  EXPECT_FALSE(diagram.curves[2].ended_early());
}

// The cusps of z' = a + (b - c) z - z^3 lie at a = 0 and b = c, which leaves the loci's range at
// c = 1. The square root stops them at c = 1.5.
TEST(Completion, ACuspLocusThatFailsBeyondTheOtherWindowsHasEndedEarly) {
  Study study;
  study.model = std::make_shared<const model::Model>(
      model::build_model({"1",
                          {{"z", "a + (b - c)*z - z^3"}, {"f", "sqrt(1.5 - c)*cos(t) + 1 - f"}},
                          {},
                          {"a", "b", "c"}}));
  study.parameters = {0, 1, 0.5};
  study.start = {-1, 1};
  study.vary = {0, -1, 1};
  study.loci = {1, 0.2, 1};
  study.cusp_loci = {2, 0.4, 2};
  const Diagram diagram(study);
  ASSERT_EQ(diagram.count(CurveKind::cusp_locus), 1);
  EXPECT_NEAR(diagram.curves.back().coordinates.back(), 1.5, 1e-3);
  EXPECT_TRUE(diagram.curves.back().ends[1].early());
}

TEST(Completion, AnUndampedResonanceIsReportedAsUnbounded) {
  const Diagram diagram(oscillator("-k*x + cos(t)", {"k"}, {0}, 0.5, 2));
  ASSERT_THAT(diagram.curves, SizeIs(2));
  EXPECT_EQ(diagram.curves[0].ends[1].reason, EndReason::unbounded);
  EXPECT_EQ(diagram.curves[1].ends[0].reason, EndReason::unbounded);
}

TEST(Completion, TheResultDoesNotDependOnTheOrderInWhichTasksRun) {
  Study study = tongue({0.0597, 0.1, 0.06});
  study.sections.push_back({kAlpha, {5.9, 7}});
  Planner planner({&study, 1});
  MemoryStore store;
  for (std::vector<Task> waiting; !planner.done(); waiting.pop_back()) {
    while (const auto task = planner.next()) waiting.push_back(*task);
    const auto outcome = std::make_shared<Outcome>(Worker({&study, 1}).run(waiting.back(), store));
    store.outcomes[waiting.back().id] = outcome;
    planner.finish(waiting.back().id, outcome->digest);
  }

  const Diagram in_order(study);
  auto expected = in_order.curves.begin();
  for (const Outline::Entry& entry : planner.outline().entries) {
    for (const Curve& curve : store.load(entry.task)->findings[entry.finding].curves) {
      ASSERT_NE(expected, in_order.curves.end());
      EXPECT_EQ(curve.coordinates, expected->coordinates);
      EXPECT_EQ(curve.multipliers, expected++->multipliers);
    }
  }
  EXPECT_EQ(expected, in_order.curves.end());
  EXPECT_EQ(planner.progress().sections_done, 6);
}

}  // namespace
}  // namespace graze::study
