#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/pages/checksums.hpp"

namespace graze::formats::hdf5 {
class Handle;
}

namespace graze::results {

struct RowRange {
  std::int64_t first = 0;
  std::int64_t count = 0;

  [[nodiscard]] std::int64_t end() const { return first + count; }
};

inline constexpr std::string_view kLostChecksums =
    "has lost its checksums, so its values cannot be verified: another program has opened it for "
    "writing, or "
    "it was cut short";

/// Throws InputError if it is not one.
void require_readable_file(const std::filesystem::path& path);

/// Reads the columns of a result, and checks what it reads against the file's checksums. Whatever
/// is wrong with the file is an InputError of one line.
class ResultReader {
 public:
  explicit ResultReader(const std::filesystem::path& path);
  ~ResultReader();

  [[nodiscard]] const std::string& path() const { return path_; }
  /// HDF5 cuts them off when it writes to a file.
  [[nodiscard]] bool has_lost_checksums() const;
  /// Checks a whole table now, so that damage does not break off its export halfway.
  void check_table(const std::string& table) const;

  /// `object` is a path in the file, as is `column` below: "special/amplitude".
  [[nodiscard]] std::string attribute(const std::string& object, const std::string& name) const;
  /// The names within a group, sorted.
  [[nodiscard]] std::vector<std::string> members(const std::string& group) const;

  /// For what older files lack. `object` lies in a group that they have.
  [[nodiscard]] bool has(const std::string& object) const;

  [[nodiscard]] RowRange rows(const std::string& table) const;
  /// The rows of one study, in a table with the column `study`.
  [[nodiscard]] RowRange rows_of_study(const std::string& table, int study) const;

  enum class Type : std::uint8_t { integer, real, text };
  [[nodiscard]] Type type(const std::string& column) const;
  /// The names of an enumeration's values.
  [[nodiscard]] std::vector<std::string> meanings(const std::string& column) const;

  /// Each gives `width` values a row, and refuses a column of another width.
  [[nodiscard]] std::vector<std::int64_t> integers(const std::string& column, RowRange range,
                                                   std::size_t width = 1) const;
  [[nodiscard]] std::vector<double> reals(const std::string& column, RowRange range,
                                          std::size_t width = 1) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& column, RowRange range) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& column) const;

  /// `values[index]`, for an index that was read from the file.
  template <class Values>
  [[nodiscard]] auto& at(Values& values, std::int64_t index) const {
    if (index < 0 || index >= std::ssize(values)) damaged("an index is out of range");
    return values[index];
  }
  [[noreturn]] void damaged(const std::string& detail) const;

 private:
  template <class Read>
  auto guarded(const std::string& object, Read read) const;
  template <class T>
  std::vector<T> read_rows(const std::string& column, std::int64_t type, RowRange range,
                           std::size_t width) const;
  void check_bytes(formats::ByteRange range) const;
  [[nodiscard]] RowRange extent(const std::string& column) const;
  void check_format() const;

  std::string path_;
  formats::BinaryFile bytes_;
  std::optional<formats::Checksums> checksums_;
  mutable std::vector<bool> checked_;  // For each block.
  std::unique_ptr<formats::hdf5::Handle> file_;
};

}  // namespace graze::results
