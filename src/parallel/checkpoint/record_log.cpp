#include "parallel/checkpoint/record_log.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <tuple>

#include "parallel/checkpoint/hash.hpp"

namespace graze::parallel {

namespace {

constexpr std::string_view kRecordMagic = "grazerec";

struct RecordHeader {
  std::array<char, kRecordMagic.size()> magic{};
  std::int64_t size = 0;
  std::uint64_t checksum = 0;
  std::uint64_t own_checksum = 0;

  [[nodiscard]] std::uint64_t hash(std::uint64_t key) const {
    return hash_of({reinterpret_cast<const char*>(this), offsetof(RecordHeader, own_checksum)},
                   key);
  }
};
constexpr std::int64_t kHeaderSize = sizeof(RecordHeader);

}  // namespace

LogWriter::LogWriter(const std::filesystem::path& path, std::uint64_t key)
    : file_(path, O_WRONLY | O_CREAT), key_(key), end_(file_.size()) {}

void LogWriter::append(std::string_view bytes) {
  RecordHeader header{.size = std::ssize(bytes), .checksum = hash_of(bytes, key_)};
  kRecordMagic.copy(header.magic.data(), header.magic.size());
  header.own_checksum = header.hash(key_);
  try {
    file_.write(end_, std::as_bytes(std::span(&header, 1)));
    file_.write(end_ + kHeaderSize, std::as_bytes(std::span(bytes)));
    file_.publish();
  } catch (...) {
    // Should this fail as well, a scan passes over the torn record.
    std::ignore = ::ftruncate(file_.descriptor(), end_);
    throw;
  }
  end_ += kHeaderSize + header.size;
}

LogReader::LogReader(const std::filesystem::path& path, std::uint64_t key)
    : file_(path, O_RDONLY), key_(key), size_(file_.size()) {}

std::optional<std::string> LogReader::read(std::int64_t offset) const {
  RecordHeader header;
  const std::string start = file_.read(offset, kHeaderSize);
  if (start.size() != sizeof header) return std::nullopt;
  std::memcpy(&header, start.data(), sizeof header);
  if (header.own_checksum != header.hash(key_)) return std::nullopt;
  std::string bytes = file_.read(offset + kHeaderSize, header.size);
  if (header.checksum != hash_of(bytes, key_)) return std::nullopt;
  return bytes;
}

std::int64_t LogReader::scan(const std::function<void(std::int64_t, std::string)>& visit) const {
  std::int64_t unsound = size_;
  for (std::int64_t offset = 0; offset < size_;) {
    std::optional<std::string> bytes = read(offset);
    if (!bytes) {
      offset = next_magic(offset + 1);
      continue;
    }
    const std::int64_t length = kHeaderSize + std::ssize(*bytes);
    visit(offset, std::move(*bytes));
    offset += length;
    unsound -= length;
  }
  return std::max<std::int64_t>(unsound, 0);
}

std::int64_t LogReader::next_magic(std::int64_t from) const {
  constexpr std::int64_t kStride = 1 << 16;
  for (; from < size_; from += kStride) {
    const std::size_t found = file_.read(from, kStride + kHeaderSize).find(kRecordMagic);
    if (found != std::string::npos) return from + static_cast<std::int64_t>(found);
  }
  return size_;
}

}  // namespace graze::parallel
