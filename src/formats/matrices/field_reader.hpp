#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "formats/delimited_text.hpp"
#include "formats/matrices/line_reader.hpp"

namespace graze::formats {

/// Also one that is written as a real number, as MATLAB and numpy write indices.
std::optional<std::int64_t> parse_whole(std::string_view field);

/// A field as a message shows it: in quotes, and shortened.
std::string quoted_field(std::string_view field);

/// The numbers in the current line of a LineReader. Usual spellings are read without allocating.
class FieldReader {
 public:
  FieldReader(const LineReader& lines, char delimiter);

  /// Refuses a line of more or fewer than `count` fields. `names` says what they should be.
  std::span<const std::string_view> split(std::size_t count, std::string_view names);

  [[nodiscard]] std::int64_t whole(std::string_view field, std::string_view name) const;
  /// A row or column from 1 to `size`, returned as counted from 0.
  [[nodiscard]] int index(std::string_view field, std::string_view name, std::int64_t size) const;
  /// An entry of the matrix.
  double value(std::string_view field);

  /// Refuses what shows only in all the values together. Call it after the last.
  void finish() const;

 private:
  void note_spelling(std::string_view field);

  enum class Role : std::uint8_t { text, separator, comment };
  static constexpr std::size_t kMostFields = 5;

  const LineReader& lines_;
  char delimiter_;
  std::array<Role, 256> roles_{};
  std::array<std::string_view, kMostFields> fields_;

  // A format such as %.15e gives each value a tail of one length from its decimal point on.
  std::int64_t values_ = 0;
  std::size_t first_tail_ = 0;
  std::size_t last_tail_ = 0;
  bool tails_agree_ = true;  // All before the last.
  int last_line_ = 0;

  // The first line with each decimal mark, and whether every comma could divide off thousands.
  int point_line_ = 0;
  int comma_line_ = 0;
  bool commas_may_group_ = true;
};

}  // namespace graze::formats
