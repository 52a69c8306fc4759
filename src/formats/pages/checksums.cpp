#include "formats/pages/checksums.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <sstream>

namespace graze::formats {

namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view kMagic = "graze checksums\n";

struct Footer {
  std::int64_t body_size = 0;
  std::int64_t index_size = 0;
  std::uint32_t block_size = 0;
  std::uint32_t sum = 0;  // Of all between the body and this.
  std::array<char, kMagic.size()> magic = {};
};
constexpr std::int64_t kFooterSize = sizeof(Footer);
constexpr std::size_t kAfterSummed = sizeof(Footer) - offsetof(Footer, sum);
constexpr std::int64_t kSumSize = sizeof(std::uint32_t);

std::int64_t blocks_in(std::int64_t size, std::int64_t block) { return (size + block - 1) / block; }

std::uint32_t sum_of_trailer(std::string_view trailer) {
  return crc_of(trailer.substr(0, trailer.size() - kAfterSummed));
}

}  // namespace

std::uint32_t crc_of(std::string_view bytes) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

BlockSums BlockSums::within(ByteRange range) const {
  const std::int64_t low = (std::max(range.first, bytes.first) - bytes.first) / block_size;
  const std::int64_t high = blocks_in(std::min(range.end, bytes.end) - bytes.first, block_size);
  if (range.first >= range.end || low >= high) return {block_size, {}, {}};
  return {block_size,
          {bytes.first + low * block_size, std::min(bytes.first + high * block_size, bytes.end)},
          {sums.begin() + low, sums.begin() + high}};
}

std::vector<ByteRange> BlockSums::mismatches(const BinaryFile& file) const {
  constexpr std::int64_t kBytesAtOnce = std::int64_t{1} << 20;
  const std::int64_t stride = blocks_in(kBytesAtOnce, block_size) * block_size;
  std::vector<ByteRange> found;
  auto sum = sums.begin();
  for (std::int64_t start = bytes.first; start < bytes.end; start += stride) {
    const std::int64_t size = std::min(stride, bytes.end - start);
    const std::string read = file.read(start, size);
    for (std::int64_t at = 0; at < size; at += block_size, ++sum) {
      const std::int64_t end = std::min(at + block_size, size);
      if (end <= std::ssize(read) && crc_of(std::string_view(read).substr(at, end - at)) == *sum)
        continue;
      if (found.empty() || found.back().end != start + at) found.push_back({start + at, 0});
      found.back().end = start + end;
    }
  }
  return found;
}

std::optional<Checksums> Checksums::read(const BinaryFile& file) {
  const std::int64_t size = file.size();
  const std::string last = file.read(std::max<std::int64_t>(size - kFooterSize, 0), kFooterSize);
  if (std::ssize(last) < kFooterSize || !last.ends_with(kMagic)) return std::nullopt;
  Footer footer;
  std::memcpy(static_cast<void*>(&footer), last.data(), sizeof footer);
  const auto fits = [&](std::int64_t part) { return part >= 0 && part < size; };
  if (!fits(footer.body_size) || !fits(footer.index_size) || footer.block_size == 0)
    return std::nullopt;
  const std::int64_t blocks = blocks_in(footer.body_size, footer.block_size);
  if (footer.body_size + blocks * kSumSize + footer.index_size + kFooterSize != size)
    return std::nullopt;
  const std::string trailer = file.read(footer.body_size, size - footer.body_size);
  if (std::ssize(trailer) != size - footer.body_size || sum_of_trailer(trailer) != footer.sum)
    return std::nullopt;

  Checksums checksums{{footer.block_size, {0, footer.body_size}, {}}, {}};
  checksums.body.sums.resize(blocks);
  std::copy_n(trailer.data(), blocks * kSumSize,
              reinterpret_cast<char*>(checksums.body.sums.data()));
  std::istringstream index(trailer.substr(blocks * kSumSize, footer.index_size));
  for (NamedRange column; index >> column.bytes.first >> column.bytes.end >> column.name;)
    checksums.columns.push_back(column);
  return checksums;
}

std::string Checksums::trailer() const {
  std::string index;
  for (const auto& [name, bytes] : columns)
    index += fmt::format("{} {} {}\n", bytes.first, bytes.end, name);
  Footer footer{body.bytes.end, std::ssize(index), static_cast<std::uint32_t>(body.block_size)};
  std::ranges::copy(kMagic, footer.magic.begin());

  const std::string start =
      std::string(reinterpret_cast<const char*>(body.sums.data()), body.sums.size() * kSumSize) +
      index;
  const auto whole = [&] {
    return start + std::string(reinterpret_cast<const char*>(&footer), sizeof footer);
  };
  footer.sum = sum_of_trailer(whole());
  return whole();
}

std::vector<ByteRange> Checksums::outside_columns(ByteRange range) const {
  std::vector<ByteRange> taken;
  for (const NamedRange& column : columns) {
    if (column.bytes.first < column.bytes.end) taken.push_back(column.bytes);
  }
  std::ranges::sort(taken, {}, &ByteRange::first);
  taken.push_back({range.end, range.end});
  std::vector<ByteRange> gaps;
  for (const ByteRange& bytes : taken) {
    const std::int64_t end = std::min(bytes.first, range.end);
    if (range.first < end) gaps.push_back({range.first, end});
    range.first = std::max(range.first, bytes.end);
  }
  return gaps;
}

std::string Checksums::describe(ByteRange damaged) const {
  constexpr std::size_t kMostNamed = 12;
  std::vector<std::string> names;
  for (const auto& [name, bytes] : columns) {
    if (std::max(bytes.first, damaged.first) < std::min(bytes.end, damaged.end))
      names.push_back(name);
  }
  if (names.size() > kMostNamed) {
    for (std::string& name : names) name = "the table " + name.substr(0, name.find('/'));
    names.erase(std::unique(names.begin(), names.end()), names.end());
  }
  if (!outside_columns(damaged).empty()) names.emplace_back("the structure, texts or settings");
  return fmt::format("bytes {} to {}, which hold {}", damaged.first, damaged.end - 1,
                     fmt::join(names, ", "));
}

}  // namespace graze::formats
