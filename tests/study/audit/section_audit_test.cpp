// Each test spoils what the tasks tell the planner, and asks what doubts the study ends with.
#include "study/audit/section_audit.hpp"

#include <gmock/gmock.h>

#include "study/planning/planner.hpp"
#include "study/studies.hpp"
#include "study/tasks/worker.hpp"

namespace graze::study {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;

struct Spoilt {
  std::vector<std::string> doubts;
  std::vector<RegisteredCurve> listed;

  Spoilt(const Study& study, const std::function<void(TaskKind, CurveSummary&)>& spoil) {
    Planner planner({&study, 1});
    Worker worker({&study, 1});
    MemoryStore store;
    while (const std::optional<Task> task = planner.next()) {
      const auto outcome = std::make_shared<Outcome>(worker.run(*task, store));
      for (CurveSummary& summary : outcome->digest.summaries) spoil(task->kind, summary);
      store.outcomes[task->id] = outcome;
      planner.finish(task->id, outcome->digest);
    }
    const Outline outline = planner.outline();
    for (const Doubt& doubt : outline.doubts) doubts.push_back(doubt.message);
    for (const Outline::Entry& entry : outline.entries) {
      listed.push_back({entry.task, entry.finding,
                        store.outcomes.at(entry.task)->digest.summaries[entry.finding]});
    }
  }
};

// An S-shaped branch, whose middle part has the index -1.
Study bistable(double damping = 0.05) {
  return oscillator("A*cos(t) - c*v - 0.6*x - x^3", {"A", "c"}, {0, damping}, 0.01, 0.3);
}

Study symmetry_breaking() {
  Study study = oscillator("A*cos(t) - 0.2*v - x - x^3", {"A"}, {0}, 0.5, 5);
  study.switch_depth = 1;
  return study;
}

void leave_alone(TaskKind /*kind*/, CurveSummary& /*summary*/) {}

TEST(SectionAudit, FindsNothingInGoodSections) {
  EXPECT_THAT(Spoilt(bistable(), leave_alone).doubts, IsEmpty());
  EXPECT_THAT(Spoilt(symmetry_breaking(), leave_alone).doubts, IsEmpty());
}

TEST(SectionAudit, SeesAPartOfTheWindowWithoutAnOrbit) {
  const Spoilt spoilt(bistable(), [](TaskKind, CurveSummary& summary) {
    for (Stretch& stretch : summary.stretches) stretch.high = std::min(stretch.high, 0.25);
  });
  EXPECT_THAT(spoilt.doubts, ElementsAre(HasSubstr(
                                 "from A = 0.25 to 0.3, no orbit of one period was found, though "
                                 "there must be one")));
}

TEST(SectionAudit, SeesFromTheIndicesThatASaddleIsMissing) {
  for (const double damping : {0.05, 1e-3}) {
    const Spoilt spoilt(bistable(damping), [](TaskKind, CurveSummary& summary) {
      std::erase_if(summary.stretches, [](const Stretch& stretch) { return stretch.index < 0; });
    });
    EXPECT_THAT(spoilt.doubts, ElementsAre(HasSubstr("indices do not add up to 1"))) << damping;
  }
}

TEST(SectionAudit, FindsALostBranchAgainBeforeItReportsAnything) {
  const Spoilt spoilt(bistable(), [](TaskKind kind, CurveSummary& summary) {
    if (kind == TaskKind::sections) summary = {};
  });
  EXPECT_THAT(spoilt.doubts, IsEmpty());
  ASSERT_THAT(spoilt.listed, SizeIs(1));
  EXPECT_GT(spoilt.listed[0].task.round, 0);
  EXPECT_THAT(spoilt.listed[0].summary.stretches, SizeIs(3));
}

TEST(SectionAudit, ReplacesABranchThatStoppedShort) {
  const Spoilt spoilt(bistable(), [](TaskKind kind, CurveSummary& summary) {
    if (kind != TaskKind::sections) return;
    for (Stretch& stretch : summary.stretches) stretch.high = std::min(stretch.high, 0.25);
  });
  EXPECT_THAT(spoilt.doubts, IsEmpty());
  ASSERT_THAT(spoilt.listed, SizeIs(1));
  EXPECT_GT(spoilt.listed[0].task.round, 0);
}

TEST(SectionAudit, PassesOnTheFaultsOfEveryKindOfCurve) {
  Study study =
      oscillator("A*cos(t) - c*v - k*x - x^3", {"A", "k", "c"}, {0, 0.6, 0.05}, 0.001, 0.3);
  study.loci = {1, 0.6, 1};
  study.cusp_loci = {2, 0.04, 0.06};
  for (const CurveKind kind : {CurveKind::branch, CurveKind::fold_locus, CurveKind::cusp_locus}) {
    const Spoilt spoilt(study, [&](TaskKind, CurveSummary& summary) {
      if (summary.kind == kind) summary.doubts.emplace_back("spoilt");
    });
    EXPECT_THAT(spoilt.doubts, ::testing::Contains("spoilt")) << name(kind);
  }
}

TEST(SectionAudit, SeesAJunctionThatJoinsNothing) {
  const Spoilt spoilt(symmetry_breaking(), [](TaskKind, CurveSummary& summary) {
    for (LocatedPoint& point : summary.located) {
      if (point.role == LocatedPoint::Role::junction) point.fingerprint.coordinates[0] += 0.05;
    }
  });
  EXPECT_THAT(spoilt.doubts,
              ElementsAre(AllOf(HasSubstr("at A = 2.94"), HasSubstr("joins no listed point"))));
}

TEST(SectionAudit, SeesAPointThatTwoBranchesList) {
  std::vector<RegisteredCurve> listed = Spoilt(symmetry_breaking(), leave_alone).listed;
  ASSERT_THAT(repeated_points(listed), ElementsAre(IsEmpty(), IsEmpty()));
  for (const LocatedPoint& point : listed[0].summary.located) {
    if (point.is_special()) listed[1].summary.located.push_back(point);
  }
  EXPECT_THAT(repeated_points(listed), ElementsAre(IsEmpty(), SizeIs(1)));
}

}  // namespace
}  // namespace graze::study
