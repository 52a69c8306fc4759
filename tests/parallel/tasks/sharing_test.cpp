#include "parallel/tasks/sharing.hpp"

#include <gtest/gtest.h>

namespace graze::parallel {
namespace {

bool gives_whole(int workers, std::int64_t groups, double seconds_in_task) {
  Sharing sharing(2, workers);
  EXPECT_FALSE(sharing.gives_whole(0, groups)) << "before any measurement";
  sharing.count(0, seconds_in_task, 50e-6);
  EXPECT_FALSE(sharing.gives_whole(1, groups)) << "another study may have dearer tasks";
  return sharing.gives_whole(0, groups);
}

TEST(Sharing, GivesWholeGroupsOnlyWhereTheCoordinatorWouldBeTheLimit) {
  EXPECT_TRUE(gives_whole(4096, 50'000, 0.05));
  EXPECT_FALSE(gives_whole(64, 50'000, 0.05));
  EXPECT_FALSE(gives_whole(4096, 50, 0.05));
  EXPECT_FALSE(gives_whole(4096, 50'000, 10));
  EXPECT_FALSE(gives_whole(4, 50'000, 1e-6));
}

}  // namespace
}  // namespace graze::parallel
