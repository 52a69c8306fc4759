#include <gmock/gmock.h>

#include <cstdlib>
#include <iostream>
#include <stdexcept>

#include "library/graze.hpp"

namespace graze {
namespace {

// Ends the process, as one of two tasks that MPICH's mpiexec has started but MPI does not join.
void open_session_as_stray_task() {
  setenv("MPI_LOCALNRANKS", "2", 1);
  setenv("PMI_SIZE", "2", 1);
  setenv("PMI_RANK", "1", 1);
  try {
    const Session session;
  } catch (const std::runtime_error& error) {
    std::cerr << error.what();
    std::_Exit(2);
  }
  std::_Exit(0);
}

class LauncherDeathTest : public testing::Test {
 protected:
  // A process starts MPI only once.
  LauncherDeathTest() { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
};

TEST_F(LauncherDeathTest, ASessionRefusesTasksThatMpiCannotJoin) {
  EXPECT_EXIT(open_session_as_stray_task(), testing::ExitedWithCode(2), "started 2 tasks.*mpirun");
}

TEST_F(LauncherDeathTest, ItDoesSoWhereMpiIsRunningAlready) {
  const auto with_mpi_running = [] {
    const Session starts_mpi;
    open_session_as_stray_task();
  };
  EXPECT_EXIT(with_mpi_running(), testing::ExitedWithCode(2), "started 2 tasks");
}

TEST_F(LauncherDeathTest, SeparateRunsAreLetThrough) {
  const auto on_purpose = [] {
    setenv("GRAZE_ALONE", "1", 1);
    open_session_as_stray_task();
  };
  EXPECT_EXIT(on_purpose(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace graze
