#include "experiment/comparison.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace graze::experiment {
namespace {

using ::testing::ElementsAre;

TEST(Comparison, GroupsPointsWithTheNearestSection) {
  const std::vector<Measurement> points = {{1, 0.01, 1}, {1, 0.16, 1}, {1, 0.14, 1}, {1, 3, 1}};
  EXPECT_THAT(nearest_sections(points, std::vector{0.2, 0.1}), ElementsAre(1, 0, 1, 0));
}

TEST(Comparison, ChoosesOneSectionForEachClusterOfForcings) {
  std::vector<Measurement> points(30);
  for (int i = 0; i < 30; ++i) points[i].forcing = (i % 2 == 0 ? 0.03 : 0.2) + 1e-6 * i;
  EXPECT_THAT(typical_forcings(points, 6), ElementsAre(0.03, 0.2));
  EXPECT_THAT(typical_forcings(std::vector<Measurement>{{1, 0.12345, 1}}, 6), ElementsAre(0.123));
}

TEST(Comparison, SumsUpBySectionAndBranchAndCountsUnmatchedPoints) {
  const std::vector<Match> matches = {
      {Branch::upper, 1, 1, 3}, {Branch::upper, 1, 1, -4}, {Branch::lower, 1, 1, 1}, {}};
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
