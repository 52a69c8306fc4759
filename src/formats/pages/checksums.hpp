// A file's checksums follow its body, where HDF5 does not look:
//
//   | body | CRC-32 of each block of the body | index | footer |
//
// So they can be checked before HDF5 reads anything, which may hang on a damaged file. The index
// names the long columns, which a reader checks as it needs them. docs/result-format.md has the
// bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/binary_file.hpp"

namespace graze::formats {

std::uint32_t crc_of(std::string_view bytes);

/// The bytes from `first` up to `end`.
struct ByteRange {
  std::int64_t first = 0;
  std::int64_t end = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(first, end);
  }
};

struct NamedRange {
  std::string name;
  ByteRange bytes;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(name, bytes);
  }
};

/// Of consecutive blocks.
struct BlockSums {
  std::int64_t block_size = 0;
  ByteRange bytes;  ///< From the start of a block. The last may be short.
  std::vector<std::uint32_t> sums;

  /// Those of the blocks that `range` touches.
  [[nodiscard]] BlockSums within(ByteRange range) const;
  /// The runs of blocks that do not have their sums.
  [[nodiscard]] std::vector<ByteRange> mismatches(const BinaryFile& file) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(block_size, bytes, sums);
  }
};

struct Checksums {
  BlockSums body;
  std::vector<NamedRange> columns;

  /// None unless the file ends in sound ones.
  static std::optional<Checksums> read(const BinaryFile& file);
  /// What follows the body.
  [[nodiscard]] std::string trailer() const;

  /// The parts of `range` that lie in no column.
  [[nodiscard]] std::vector<ByteRange> outside_columns(ByteRange range) const;
  /// Such as "bytes 4096 to 8191, which hold special/kind, special/curve".
  [[nodiscard]] std::string describe(ByteRange damaged) const;
};

}  // namespace graze::formats
