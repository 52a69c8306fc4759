#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "formats/binary_file.hpp"

struct z_stream_s;

namespace graze::formats {

/// How numbers are stored, with the codes of level 5. MATLAB stores a matrix of doubles in the
/// narrowest type that holds them all.
enum class MatlabType : std::uint32_t {
  int8 = 1,
  uint8 = 2,
  int16 = 3,
  uint16 = 4,
  int32 = 5,
  uint32 = 6,
  float32 = 7,
  float64 = 9,
  int64 = 12,
  uint64 = 13,
  matrix = 14,
  compressed = 15,
};

/// Zero for what is not a number.
int bytes_of(MatlabType type);

/// Reads a part of a MATLAB file from front to back, and holds only a block of it.
class MatlabStream {
 public:
  using Receiver = std::function<void(std::span<const double>)>;

  MatlabStream(const BinaryFile& file, std::string path, std::int64_t offset, bool big_endian);

  /// Confines the stream to its next `bytes` bytes, which the file must hold, and inflates them if
  /// they are `compressed`.
  void enter(std::int64_t bytes, bool compressed);
  /// Reads the rest of compressed data, since their checksum comes last.
  void verify();

  std::string take(std::int64_t bytes);
  std::uint32_t take_word();
  /// Passes `count` numbers to `receive`, a block at a time.
  void take_numbers(MatlabType type, std::int64_t count, const Receiver& receive);

  /// In the file.
  [[nodiscard]] std::int64_t offset() const { return offset_; }
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  /// Fewer only at the end of the compressed data.
  std::string inflate_up_to(std::int64_t bytes);

  const BinaryFile& file_;
  std::string path_;
  std::int64_t offset_;
  std::int64_t end_;
  bool entered_ = false;
  bool swapped_;
  std::shared_ptr<z_stream_s> inflater_;
  std::string deflated_;
};

}  // namespace graze::formats
