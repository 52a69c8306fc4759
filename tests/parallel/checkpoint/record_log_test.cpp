#include "parallel/checkpoint/record_log.hpp"

#include <gmock/gmock.h>

#include "support/scratch_folder.hpp"

namespace graze::parallel {
namespace {

struct RecordLog : support::ScratchFolder {
  static constexpr std::uint64_t kKey = 42;

  RecordLog() {
    LogWriter writer(path, kKey);
    for (const std::string& record : records) {
      writer.append(record);
      ends.push_back(writer.end());
    }
  }

  std::vector<std::string> scan(std::uint64_t key = kKey) {
    std::vector<std::string> found;
    const LogReader reader(path, key);
    unsound = reader.scan([&](std::int64_t offset, const std::string& bytes) {
      EXPECT_EQ(reader.read(offset), bytes);
      found.push_back(bytes);
    });
    return found;
  }

  /// The record to which a byte of the file belongs.
  [[nodiscard]] std::ptrdiff_t record_at(std::int64_t byte) const {
    return std::ranges::upper_bound(ends, byte) - ends.begin();
  }

  std::filesystem::path path = folder / "log";
  std::vector<std::string> records = {"first", "holds grazerec, the magic word", "", "last"};
  std::vector<std::int64_t> ends;
  std::int64_t unsound = 0;
};

TEST_F(RecordLog, GivesBackWhatWasAppendedButOnlyForItsKey) {
  EXPECT_EQ(scan(), records);
  EXPECT_EQ(unsound, 0);
  EXPECT_THAT(scan(kKey + 1), testing::IsEmpty());
}

TEST_F(RecordLog, AnyChangedByteCostsItsOwnRecordOnly) {
  const std::string sound = contents(path);
  for (std::int64_t byte = 0; byte < std::ssize(sound); ++byte) {
    std::string damaged = sound;
    damaged[byte] ^= 0x40;
    save(path, damaged);
    std::vector<std::string> expected = records;
    expected.erase(expected.begin() + record_at(byte));
    ASSERT_EQ(scan(), expected) << byte;
    ASSERT_GT(unsound, 0);
  }
}

TEST_F(RecordLog, GoesOnAfterBeingCutAnywhere) {
  const std::string sound = contents(path);
  for (std::int64_t size = 0; size < std::ssize(sound); ++size) {
    save(path, sound.substr(0, size));
    LogWriter(path, kKey).append("later");
    std::vector<std::string> expected(records.begin(), records.begin() + record_at(size));
    expected.emplace_back("later");
    ASSERT_EQ(scan(), expected) << size;
  }
}

TEST_F(RecordLog, FindsRecordsBeyondALongHole) {
  const std::string sound = contents(path);
  for (int hole = 65520; hole < 65550; ++hole) {
    save(path, std::string(hole, '\0') + sound);
    ASSERT_EQ(scan(), records);
    ASSERT_EQ(unsound, hole);
  }
}

TEST_F(RecordLog, ReadsALogOfFormat1) {
  const std::filesystem::path kept = GRAZE_SOURCE_DIR "/tests/cli/format-1/checkpoint";
  const std::string identity = contents(kept / "identity");
  path = kept / "series-0" / "rank-0.log";
  EXPECT_EQ(scan(std::stoull(identity.substr(identity.find('\n')), nullptr, 16)).size(), 1);
  EXPECT_EQ(unsound, 0);
}

}  // namespace
}  // namespace graze::parallel
