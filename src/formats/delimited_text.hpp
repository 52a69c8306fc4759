// Lines of fields, as spreadsheets, data loggers and scripts write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graze::formats {

/// As a delimiter, it stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

struct TextLine {
  int number = 0;         ///< From 1.
  bool comment = false;   ///< It starts with # or %.
  std::string_view text;  ///< Without that mark.
};

/// The lines that hold more than blanks and delimiters. They point into `text`.
std::vector<TextLine> filled_lines(std::string_view text);

/// Trimmed and unquoted, up to a trailing comment. With `kBlanks`, a part in brackets stays with
/// the field before it.
std::vector<std::string> split_fields(std::string_view line, char delimiter);

/// A finite number, with a decimal point or a decimal comma.
std::optional<double> parse_decimal(std::string_view field);

/// Whether a field stands for no value: empty, NaN, NA, a dash, or a spreadsheet's error.
bool is_missing_value(std::string_view field);

/// Whether at least `count` of the fields are numbers.
bool holds_numbers(const std::vector<std::string>& fields, int count);

/// The delimiter that divides the most lines into at least `count` numbers, if any does.
std::optional<char> find_delimiter(const std::vector<TextLine>& lines, int count);

/// The parts of `text` between separators.
std::vector<std::string> split_at(char separator, const std::string& text);

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

}  // namespace graze::formats
