#include "formats/pages/page_writer.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "support/scratch_folder.hpp"

namespace graze::formats {
namespace {

// Columns of random bytes and lengths, some of them adjacent, between bytes of the first writer's.
struct PagedFolder : support::ScratchFolder {
  void invent(int columns, std::int64_t longest) {
    file = {folder / "paged", 0, {}};
    for (int k = 0; k < columns; ++k) {
      const std::int64_t first = file.size + (k % 3 == 1 ? 0 : below(3000) + 1);
      file.size = first + 1 + below(longest >> (4 * below(3)));
      file.columns.push_back({"table/column" + std::to_string(k), {first, file.size}});
    }
    file.size += below(2) * below(3000);
    truth.resize(file.size);
    for (char& byte : truth) byte = static_cast<char>(1 + below(255));
    std::string empty = truth;
    for (const auto& [name, bytes] : file.columns)
      std::fill(empty.begin() + bytes.first, empty.begin() + bytes.end, '\0');
    save(file.path, empty);
  }

  // Each process gets some runs of each column, in no order.
  Checksums fill(int processes) {
    std::vector<Fragments> held(processes);
    std::vector<BlockSums> written;
    const auto write = [&](Fragments& own, std::int64_t offset, std::string_view bytes) {
      PageWriter writer(file, own);
      writer.write(offset, bytes);
      std::ranges::move(writer.finish(), std::back_inserter(written));
    };
    std::vector<ByteRange> runs;
    for (const auto& [name, bytes] : file.columns) {
      for (std::int64_t at = bytes.first; at < bytes.end; at = runs.back().end)
        runs.push_back({at, std::min(bytes.end, at + 1 + below(3 * kPageSize))});
    }
    std::ranges::shuffle(runs, random);
    for (const auto& [first, end] : runs)
      write(held[below(processes)], first, truth.substr(first, end - first));
    std::vector<Fragments> left(processes);
    for (const Fragments& fragments : held) {
      for (const auto& [offset, bytes] : fragments)
        write(left[file.owner_of(offset, processes)], offset, bytes);
    }
    for (int other = 1; other < processes; ++other) EXPECT_TRUE(left[other].empty());
    std::map<std::int64_t, int> writes;
    for (const BlockSums& pages : written) {
      for (std::int64_t page = pages.bytes.first; page < pages.bytes.end; page += kPageSize)
        EXPECT_EQ(++writes[page], 1);
    }
    return seal(file, left[0], written);
  }

  std::int64_t below(std::int64_t end) { return static_cast<std::int64_t>(random() % end); }

  std::mt19937 random{1};  // NOLINT(cert-msc32-c)
  PagedFile file;
  std::string truth;
};

TEST_F(PagedFolder, AnySharingGivesTheWholeFileAndItsChecksums) {
  for (int trial = 0; trial < 12; ++trial) {
    invent(1 + trial, 6 * kPageSize);
    const Checksums sealed = fill(1 + trial % 5);
    EXPECT_TRUE(contents(file.path) == truth + sealed.trailer());
    const BinaryFile written(file.path, O_RDONLY);
    const Checksums read = Checksums::read(written).value();
    EXPECT_EQ(read.columns.size(), file.columns.size());
    EXPECT_THAT(read.body.mismatches(written), testing::IsEmpty());
  }
}

TEST_F(PagedFolder, AColumnThatNobodyWroteIsNotSealed) {
  invent(3, 3 * kPageSize);
  EXPECT_THROW(seal(file, {}, {}), std::logic_error);
}

TEST_F(PagedFolder, EveryDamagedByteIsNoticedAndPlaced) {
  invent(4, 2000);
  fill(2);
  const std::string sound = contents(file.path);
  BinaryFile damaged(file.path, O_RDWR);
  for (std::int64_t at = 0; at < std::ssize(sound); ++at) {
    const std::array flipped = {std::byte(sound[at]) ^ std::byte(1 << at % 8)};
    damaged.write(at, flipped);
    const std::optional<Checksums> read = Checksums::read(damaged);
    ASSERT_EQ(read.has_value(), at < file.size) << at;
    if (read) {
      const std::vector<ByteRange> found = read->body.mismatches(damaged);
      ASSERT_TRUE(found.size() == 1 && found[0].first <= at && at < found[0].end) << at;
      const auto column = std::ranges::find_if(file.columns, [&](const NamedRange& each) {
        return each.bytes.first <= at && at < each.bytes.end;
      });
      ASSERT_THAT(read->describe(found[0]),
                  testing::HasSubstr(column == file.columns.end() ? "structure" : column->name));
    }
    damaged.write(at, std::as_bytes(std::span(&sound[at], 1)));
  }
}

TEST(Checksums, AreTheStandardCrc) { EXPECT_EQ(crc_of("123456789"), 0xCBF43926U); }

}  // namespace
}  // namespace graze::formats
