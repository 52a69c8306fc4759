#include "results/result_summary.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "results/invented_result.hpp"

namespace graze::results {
namespace {

using continuation::PointKind;
using study::Fate;
using testing::HasSubstr;

struct Summary : InventedResult {
  ResultSummary summarise() {
    write();
    return summarise_result(path);
  }
  void add_verdict(Fate fate, double settled) {
    studies[0].robustness.emplace();
    findings[0].second.verdicts.push_back({fate, 0, {2, 0.5, 2}, {1}, 2, 0, settled, ""});
  }
};

TEST_F(Summary, CountsWhatEachStudyFound) {
  add_study("second").loci = {1, 0, 2};
  findings.push_back({1, {study::kNoSection, {locus(), locus()}, {}}});
  findings.push_back({1, {0, {branch(1, PointKind::grazing)}, {}}});
  findings.back().second.curves[0].ends.fill({continuation::EndReason::closed, ""});
  const ResultSummary summary = summarise();
  EXPECT_FALSE(summary.doubtful);
  EXPECT_EQ(summary.text,
            "first: 2 sections, 2 branches\n"
            "  Special points: 2 folds.\n"
            "  Isolas are searched for only when `loci` is given.\n"
            "second: 2 sections, 1 branch, 2 fold loci\n"
            "  Special points: 1 grazing point, 2 cusps.\n"
            "  Closed branches: 1.\n");
}

TEST_F(Summary, ACurveThatEndedEarlyMakesItDoubtful) {
  findings[1].second.curves[0].ends[1] = {continuation::EndReason::step_limit, "at w = 3"};
  findings[1].second.curves.resize(11, findings[1].second.curves[0]);
  const ResultSummary summary = summarise();
  EXPECT_TRUE(summary.doubtful);
  EXPECT_THAT(summary.text, HasSubstr("\n  WARNING: 11 curves ended early"));
  EXPECT_THAT(summary.text, HasSubstr("curve 1 (section 1), step_limit: at w = 3\n"));
  EXPECT_THAT(summary.text, HasSubstr("and 3 more"));
}

TEST_F(Summary, SoDoesADoubt) {
  plan.doubts = {{0, "a locus and a section disagree"}};
  const ResultSummary summary = summarise();
  EXPECT_TRUE(summary.doubtful);
  EXPECT_THAT(summary.text, HasSubstr("may be incomplete:\n    a locus and a section disagree\n"));
}

TEST_F(Summary, GivesTheSafeSmoothingOnlyWhenAllFoldsAreDecided) {
  add_verdict(Fate::induced, 1.5);
  add_verdict(Fate::robust, 3);
  add_verdict(Fate::grazing, 2);
  EXPECT_THAT(summarise().text,
              HasSubstr("  Robustness of 3 folds: 1 induced, 1 robust, 1 grazing, 0 undecided.\n"
                        "  The induced folds come from the smoothing, and vanish in a cusp at "
                        "log10_p = 1.5000.\n"
                        "  Beyond p = 1000 (log10_p = 3.0000) no induced fold remains, and all "
                        "others are within 0.001 of their limits.\n"));
  add_verdict(Fate::induced, 2.25);
  add_verdict(Fate::undecided, NAN);
  const std::string text = summarise().text;
  EXPECT_THAT(text, HasSubstr("in cusps between log10_p = 1.5000 and 2.2500.\n  No safe p"));
  EXPECT_THAT(text, testing::Not(HasSubstr("Beyond")));
}

TEST_F(Summary, SaysWhereBranchesAreLeftToFollow) {
  studies[0].switch_depth = 1;
  findings[0].second.curves = {branch(1, PointKind::branch_point)};
  findings[1].second.curves.assign(3, branch(1, PointKind::period_doubling));
  findings[1].second.curves[1].depth = findings[1].second.curves[2].depth = 1;
  const std::string text = summarise().text;
  EXPECT_THAT(text, HasSubstr("left to follow at 2 period doublings (section 1); switch_depth: 2"));
  EXPECT_THAT(text, testing::Not(HasSubstr("at 1 branch point")));
}

}  // namespace
}  // namespace graze::results
