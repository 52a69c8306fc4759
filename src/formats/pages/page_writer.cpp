#include "formats/pages/page_writer.hpp"

#include <fcntl.h>

#include <algorithm>
#include <bit>
#include <span>
#include <stdexcept>

namespace graze::formats {

namespace {

std::int64_t page_start(std::int64_t offset) { return offset - offset % kPageSize; }

BlockSums sums_of(std::int64_t offset, std::string_view bytes, std::int64_t block_size) {
  BlockSums blocks{block_size, {offset, offset + std::ssize(bytes)}, {}};
  for (std::int64_t at = 0; at < std::ssize(bytes); at += block_size)
    blocks.sums.push_back(crc_of(bytes.substr(at, block_size)));
  return blocks;
}

bool is_within_a_column(const PagedFile& file, std::int64_t page) {
  return std::ranges::any_of(file.columns, [&](const NamedRange& column) {
    return column.bytes.first <= page && page + kPageSize <= column.bytes.end;
  });
}

}  // namespace

// Small blocks tell where damage is, and large ones keep the list of a large file short.
std::int64_t PagedFile::block_size() const {
  constexpr std::int64_t kSmallest = 1024;
  constexpr std::uint64_t kBlocks = 1 << 16;
  return std::clamp(static_cast<std::int64_t>(std::bit_ceil(size / kBlocks)), kSmallest, kPageSize);
}

int PagedFile::owner_of(std::int64_t offset, int processes) const {
  return is_within_a_column(*this, page_start(offset))
             ? static_cast<int>(offset / kPageSize % processes)
             : 0;
}

PageWriter::PageWriter(const PagedFile& file, Fragments& held)
    : file_(file.path, O_WRONLY), block_size_(file.block_size()), held_(held) {}

void PageWriter::write(std::int64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const std::int64_t whole = offset % kPageSize == 0 ? page_start(std::ssize(bytes)) : 0;
    const std::string_view part =
        bytes.substr(0, whole > 0 ? whole : kPageSize - offset % kPageSize);
    if (whole > 0) {
      write_pages(offset, part);
    } else {
      hold(offset, part);
    }
    offset += std::ssize(part);
    bytes.remove_prefix(part.size());
  }
}

void PageWriter::hold(std::int64_t offset, std::string_view bytes) {
  const auto join = [&](Fragments::iterator first, Fragments::iterator second) {
    if (second == held_.end() || second->first % kPageSize == 0 ||
        first->first + std::ssize(first->second) != second->first)
      return false;
    first->second += second->second;
    held_.erase(second);
    return true;
  };
  auto fragment = held_.emplace(offset, bytes).first;
  join(fragment, std::next(fragment));
  if (fragment != held_.begin()) {
    const auto before = std::prev(fragment);
    if (join(before, fragment)) fragment = before;
  }
  if (std::ssize(fragment->second) < kPageSize) return;
  write_pages(fragment->first, fragment->second);
  held_.erase(fragment);
}

void PageWriter::write_pages(std::int64_t offset, std::string_view bytes) {
  written_.push_back(sums_of(offset, bytes, block_size_));
  file_.write(offset, std::as_bytes(std::span(bytes)));
}

std::vector<BlockSums> PageWriter::finish() {
  if (!written_.empty()) file_.sync();
  return std::exchange(written_, {});
}

Checksums seal(const PagedFile& file, const Fragments& fragments,
               const std::vector<BlockSums>& written) {
  const std::int64_t block = file.block_size();
  Checksums checksums{{block, {0, file.size}, {}}, file.columns};
  checksums.body.sums.resize((file.size + block - 1) / block);
  std::vector<bool> summed((file.size + kPageSize - 1) / kPageSize);
  const auto keep = [&](const BlockSums& part) {
    std::ranges::copy(part.sums, checksums.body.sums.begin() + part.bytes.first / block);
    for (std::int64_t page = part.bytes.first; page < part.bytes.end; page += kPageSize)
      summed.at(page / kPageSize) = true;
  };
  std::ranges::for_each(written, keep);

  BinaryFile out(file.path, O_RDWR);
  for (std::int64_t page = 0; page < file.size; page += kPageSize) {
    if (summed[page / kPageSize]) continue;
    const ByteRange range{page, std::min(page + kPageSize, file.size)};
    std::string bytes = out.read(page, range.end - page);
    bytes.resize(range.end - page);
    std::int64_t known = 0;
    for (const ByteRange& own : checksums.outside_columns(range)) known += own.end - own.first;
    for (auto at = fragments.lower_bound(page); at != fragments.lower_bound(range.end); ++at) {
      bytes.replace(at->first - page, at->second.size(), at->second);
      known += std::ssize(at->second);
    }
    if (known != std::ssize(bytes))
      throw std::logic_error("a part of " + file.path + " has not been written");
    keep(sums_of(page, bytes, block));
    out.write(page, std::as_bytes(std::span(bytes)));
  }
  const std::string trailer = checksums.trailer();
  out.write(file.size, std::as_bytes(std::span(trailer)));
  out.sync();
  return checksums;
}

}  // namespace graze::formats
