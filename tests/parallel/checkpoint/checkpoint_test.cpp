#include "parallel/checkpoint/checkpoint.hpp"

#include <gmock/gmock.h>

#include "formats/input_error.hpp"
#include "parallel/checkpoint/record.hpp"
#include "parallel/status.hpp"
#include "support/scratch_folder.hpp"

namespace graze::parallel {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

struct CheckpointFolder : support::ScratchFolder {
  CheckpointFolder() {
    const Checkpoint first(paths, tongue, false);
    save(paths.log({first.series(), 3}), "some work");
  }

  CheckpointPaths paths{folder / "result.h5"};
  StudyIdentity tongue{1, "tongue.yaml"};
  StudyIdentity other{2, "other.yaml"};
};

TEST_F(CheckpointFolder, AnotherStudyIsRefusedByNameUnlessItMayReplace) {
  EXPECT_THAT([&] { Checkpoint(paths, other, false).remove(); },
              ThrowsMessage<formats::InputError>(HasSubstr("tongue.yaml")));
  EXPECT_EQ(Checkpoint(paths, tongue, true).logs().size(), 1);
  EXPECT_EQ(Checkpoint(paths, other, true).logs().size(), 0);
}

TEST_F(CheckpointFolder, ANewerFormatIsRefused) {
  const std::string next = "graze checkpoint " + std::to_string(kCheckpointVersion + 1);
  write_sealed(paths.identity(), next + "\n" + tongue.hexadecimal() + "\ntongue.yaml\n");
  EXPECT_THAT([&] { Checkpoint(paths, tongue, false).remove(); },
              ThrowsMessage<formats::InputError>(HasSubstr(next)));
}

TEST_F(CheckpointFolder, ADamagedIdentityCostsNoWork) {
  for (const std::string& damaged : {std::string(), "x" + contents(paths.identity())}) {
    save(paths.identity(), damaged);
    const Checkpoint checkpoint(paths, tongue, true);
    EXPECT_THAT(checkpoint.warning(), HasSubstr("damaged"));
    EXPECT_EQ(checkpoint.logs().size(), 1);
  }
  EXPECT_EQ(Checkpoint(paths, tongue, false).warning(), "");
}

TEST_F(CheckpointFolder, OnlyASeriesLeftInGoodOrderIsWrittenAgain) {
  EXPECT_EQ(Checkpoint(paths, tongue, false).series(), 0);
  fs::remove(paths.series(0) / "free");
  save(paths.partial_result(0), "left by a kill");
  EXPECT_EQ(Checkpoint(paths, tongue, false).series(), 1);
  EXPECT_FALSE(fs::exists(paths.partial_result(0)));
}

TEST_F(CheckpointFolder, RemovalSparesWhatIsNotItsOwn) {
  save(paths.folder() / "series-notes", "mine");
  Checkpoint(paths, tongue, false).remove();
  EXPECT_EQ(std::distance(fs::directory_iterator(paths.folder()), {}), 1);
  EXPECT_EQ(contents(paths.folder() / "series-notes"), "mine");
}

TEST_F(CheckpointFolder, StatusTellsALiveRunFromAKilledOne) {
  {
    const Checkpoint live(paths, tongue, false);
    post_status(paths, true, "half done\n");
    EXPECT_THAT(describe_status(paths.result()), HasSubstr(": running on "));
  }
  EXPECT_THAT(describe_status(paths.result()),
              testing::ContainsRegex(": killed .* resumes it\nhalf done\n"));
}

}  // namespace
}  // namespace graze::parallel
