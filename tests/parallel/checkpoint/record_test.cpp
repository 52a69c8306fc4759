#include "parallel/checkpoint/record.hpp"

#include <gtest/gtest.h>

#include "parallel/checkpoint/checkpoint.hpp"
#include "parallel/checkpoint/record_log.hpp"

namespace graze::parallel {
namespace {

// The records that the first release wrote.
std::vector<std::string> released_records() {
  const CheckpointPaths paths(GRAZE_SOURCE_DIR "/tests/cli/format-1/unfinished.h5");
  const std::string identity = read_sealed(paths.identity()).value();
  const std::uint64_t key = std::stoull(identity.substr(identity.find('\n') + 1), nullptr, 16);
  std::vector<std::string> records;
  LogReader(paths.log({}), key).scan([&](std::int64_t, const std::string& bytes) {
    records.push_back(bytes);
  });
  return records;
}

TEST(Record, ThoseOfFormat1AreReadAndWrittenBackToTheByte) {
  const std::vector<std::string> records = released_records();
  ASSERT_EQ(records.size(), 5);
  for (const std::string& bytes : records) EXPECT_EQ(to_bytes(from_bytes<Record>(bytes)), bytes);

  const continuation::Curve first =
      from_bytes<Record>(records[0]).outcome.findings.at(0).curves.at(0);
  EXPECT_EQ(first.coordinates.at(0), 0.8);
  EXPECT_NEAR(first.amplitude(0), 0.2 / std::hypot(1 - 0.64, 0.08), 1e-5);
  EXPECT_EQ(first.special.at(0).kind, continuation::PointKind::grazing);
}

TEST(Record, OneThatIsCutShortIsRefused) {
  const std::string bytes = released_records().at(0);
  for (std::size_t size = 0; size < bytes.size(); size += 97) {
    EXPECT_THROW(from_bytes<Record>(std::string_view(bytes).substr(0, size)), std::runtime_error);
  }
}

}  // namespace
}  // namespace graze::parallel
