#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

namespace graze::formats {

/// Owns a file descriptor. A failure is a std::system_error that names the file.
class BinaryFile {
 public:
  /// `flags` are those of open(2).
  BinaryFile(std::filesystem::path path, int flags);
  BinaryFile(const BinaryFile&) = delete;
  BinaryFile& operator=(const BinaryFile&) = delete;
  ~BinaryFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] std::int64_t size() const;
  /// Fewer than `count` bytes only at the end of the file.
  [[nodiscard]] std::string read(std::int64_t offset, std::int64_t count) const;

  void write(std::int64_t offset, std::span<const std::byte> bytes);
  /// Claims the disk space for the first `size` bytes, where the file system can.
  void reserve(std::int64_t size);
  /// Makes what was written visible to other machines, without waiting for a local disk.
  void publish();
  /// Waits until what was written would survive a power cut.
  void sync();
  /// Drops this machine's copy of what is on the disk, so that reads fetch it again.
  void forget(std::int64_t offset = 0, std::int64_t count = 0) const;

 private:
  [[noreturn]] void fail(const char* action) const;

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace graze::formats
