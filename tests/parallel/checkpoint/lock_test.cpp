#include "parallel/checkpoint/lock.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>

#include "parallel/checkpoint/checkpoint.hpp"
#include "support/scratch_folder.hpp"

namespace graze::parallel {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// A lock that stays whatever becomes of its holder, as a file server keeps that of a lost node.
struct KeptLock : support::ScratchFolder {
  void keep(const std::string& holder) {
    std::ignore = paths.create_folder();
    save(paths.lock(), holder);
    struct flock lock {};
    lock.l_type = F_WRLCK;
    ASSERT_EQ(::fcntl(kept.emplace(paths.lock(), O_RDWR).descriptor(), F_OFD_SETLK, &lock), 0);
  }

  CheckpointPaths paths{folder / "result.h5"};
  std::optional<formats::BinaryFile> kept;
  std::string said;
  CheckpointLock::Patience patience{0.05, 0.5, [&](const std::string& line) { said += line; }};
};

TEST_F(KeptLock, OfASilentNodeIsTakenOver) {
  for (const std::string holder : {"1000 node7/boot/pids 12 34\n", ""}) {
    keep(holder);
    EXPECT_FALSE(CheckpointLock::is_held(paths));
    const CheckpointLock lock(paths, patience);
    EXPECT_TRUE(CheckpointLock::is_held(paths));
    EXPECT_FALSE(lock.is_lost(true));
  }
  EXPECT_THAT(said, HasSubstr("on node7 that locked"));
}

TEST_F(KeptLock, OfANodeWithAHeartbeatIsRespectedWhateverItsClock) {
  for (const auto& sign : {paths.lock(), paths.status()}) {
    keep("1000 node7/boot/pids 12 34\n");
    patience.with_the_silent = 600;
    patience.say = [&](const std::string&) { save(sign, "1001 node7/boot/pids 12 34\n"); };
    EXPECT_THAT([&] { const CheckpointLock lock(paths, patience); },
                ThrowsMessage<std::runtime_error>(HasSubstr("result.h5 on node7; wait")));
  }
}

TEST_F(KeptLock, OfThisMachineIsJudgedByItsProcess) {
  { const CheckpointLock ended(paths, patience); }
  std::string own = contents(paths.lock());
  keep(own);
  EXPECT_THAT([&] { const CheckpointLock lock(paths, patience); },
              ThrowsMessage<std::runtime_error>(HasSubstr("another run is writing")));
  // The same number, but another time of birth.
  keep(own.insert(own.size() - 1, "0"));
  EXPECT_FALSE(CheckpointLock::is_held(paths));
  const CheckpointLock lock(paths, patience);
  EXPECT_THAT(said, testing::AllOf(HasSubstr("is dead"), testing::Not(HasSubstr("waiting"))));
}

TEST_F(KeptLock, ARunThatWasTakenForDeadGivesWay) {
  const Checkpoint suspended(paths, {1, "tongue.yaml"}, false);
  save(paths.partial_result(suspended.series()), "its result");
  std::filesystem::remove(paths.lock());
  const CheckpointLock successor(paths, patience);
  EXPECT_THAT([&] { suspended.commit_result(); },
              ThrowsMessage<std::runtime_error>(HasSubstr("lost its lock")));
  EXPECT_FALSE(std::filesystem::exists(paths.result()));
}

}  // namespace
}  // namespace graze::parallel
