// A log is a file of records, appended by one process:
//
//   | magic | size | checksum of the bytes | checksum of these three | bytes ... | magic | ...
//
// Nothing is synced: a record that a crash tears or loses fails its checksum, and is computed
// again. Checksums are seeded with a key, so that a record is never taken for one of another study.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "formats/binary_file.hpp"

namespace graze::parallel {

class LogWriter {
 public:
  /// Creates the log, or goes on at its end.
  LogWriter(const std::filesystem::path& path, std::uint64_t key);

  /// Where the next record goes.
  [[nodiscard]] std::int64_t end() const { return end_; }
  /// If it throws, as on a full disk, the log is left as it was.
  void append(std::string_view bytes);

 private:
  formats::BinaryFile file_;
  std::uint64_t key_;
  std::int64_t end_;
};

class LogReader {
 public:
  LogReader(const std::filesystem::path& path, std::uint64_t key);

  /// None if no sound record starts at `offset`.
  [[nodiscard]] std::optional<std::string> read(std::int64_t offset) const;

  /// Visits each sound record in order, with its offset. Returns the number of bytes passed over.
  std::int64_t scan(const std::function<void(std::int64_t, std::string)>& visit) const;

 private:
  [[nodiscard]] std::int64_t next_magic(std::int64_t from) const;

  formats::BinaryFile file_;
  std::uint64_t key_;
  std::int64_t size_;
};

}  // namespace graze::parallel
