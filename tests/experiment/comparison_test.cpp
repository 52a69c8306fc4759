#include "experiment/comparison.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace graze::experiment {
namespace {

using ::testing::ElementsAre;

TEST(Comparison, GroupsPointsWithTheNearestSection) {
  const std::vector<Measurement> points = {
      {1, {0.01, 5}, {1}}, {1, {0.16, 5}, {1}}, {1, {0.14, 7}, {1}}, {1, {3, 9}, {1}}};
  study::Study study;
  study.sections = {{2, {5, 7, 8}}, {0, {1}}, {1, {0.2, 0.1}}};
  EXPECT_THAT(nearest_sections(points, {"w", {{"force", 1}, {"gap", 2}}, {}}, study),
              ElementsAre(1, 0, 3, 4));
}

TEST(Comparison, ChoosesOneSectionForEachClusterOfForcings) {
  std::vector<Measurement> points(30);
  for (int i = 0; i < 30; ++i)
    points[i].settings = {(i % 2 == 0 ? 0.03 : 0.2) + 1e-6 * i, i % 2 == 0 ? -1.2345 : -1.25};
  EXPECT_THAT(typical_values(points, 0, 6), ElementsAre(0.03, 0.2));
  EXPECT_THAT(typical_values(points, 1, 6), ElementsAre(-1.25, -1.2345));
  EXPECT_THAT(typical_values(std::vector<Measurement>{{1, {0.12345}, {1}}}, 0, 6),
              ElementsAre(0.123));
}

TEST(Comparison, SumsUpBySectionAndBranchAndCountsUnmatchedPoints) {
  const std::vector<Match> matches = {
      {Branch::upper, 3}, {Branch::upper, -4}, {Branch::lower, 1}, {}};
  const std::vector<ErrorSummary> rows =
      summarise_errors(matches, std::vector<std::int64_t>{0, 0, 2, 2});
  ASSERT_EQ(rows.size(), 9);
  EXPECT_EQ(rows[0].section, 0);
  EXPECT_EQ(rows[0].branch, Branch::upper);
  EXPECT_EQ(rows[0].mean, -0.5);
  EXPECT_EQ(rows[0].rms, std::sqrt(12.5));
  EXPECT_EQ(rows[0].max, 4);
  EXPECT_EQ(rows[3].branch, Branch::unmatched);
  EXPECT_TRUE(std::isnan(rows[3].rms));
  EXPECT_FALSE(rows.back().section || rows.back().branch);
  EXPECT_EQ(rows.back().points, 4);
  EXPECT_EQ(rows.back().median, 3);
}

}  // namespace
}  // namespace graze::experiment
