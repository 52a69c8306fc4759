#include "formats/matrices/field_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formats/matrices/matrix_file.hpp"
#include "formats/wording.hpp"

namespace graze::formats {
namespace {

/// People, too, type a few short values of equal length.
constexpr std::size_t kShortestPrintedTail = 7;
constexpr std::int64_t kFewestPrintedValues = 3;

template <class Number>
bool parses_plainly(std::string_view field, Number& number) {
  const char* end = field.data() + field.size();
  const auto result = std::from_chars(field.data(), end, number);
  return result.ec == std::errc() && result.ptr == end;
}

/// As in "12,500".
bool may_group_thousands(std::string_view field) {
  field.remove_prefix(field.find_first_not_of("+-"));
  const std::size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field.size() == comma + 4 && field.front() != '0' &&
         field.find_first_not_of("0123456789,") == std::string_view::npos;
}

}  // namespace

std::optional<std::int64_t> parse_whole(std::string_view field) {
  if (std::int64_t number = 0; parses_plainly(field, number)) return number;
  double real = 0;
  if (!parses_plainly(field, real)) real = parse_decimal(field).value_or(NAN);
  if (real != std::floor(real) || std::abs(real) > 0x1p53) return std::nullopt;
  return static_cast<std::int64_t>(real);
}

std::string quoted_field(std::string_view field) {
  std::size_t shown = std::min<std::size_t>(field.size(), 40);
  while (shown < field.size() && (field[shown] & 0xC0) == 0x80) ++shown;  // A whole character.
  return fmt::format("'{}{}'", field.substr(0, shown), shown < field.size() ? "..." : "");
}

FieldReader::FieldReader(const LineReader& lines, char delimiter)
    : lines_(lines), delimiter_(delimiter) {
  for (const unsigned char c : {' ', '\t', '\f', '"', '\'', delimiter}) roles_[c] = Role::separator;
  roles_['#'] = roles_['%'] = Role::comment;
}

std::span<const std::string_view> FieldReader::split(std::size_t count, std::string_view names) {
  const auto role = [&](char c) { return roles_[static_cast<unsigned char>(c)]; };
  const std::string_view line = lines_.line();
  std::size_t found = 0;
  for (std::size_t at = 0; at < line.size() && role(line[at]) != Role::comment; ++at) {
    if (role(line[at]) == Role::separator) continue;
    const std::size_t first = at;
    if (at > 0 && line[at - 1] == '"') {
      at = std::min(line.find('"', at), line.size());
    } else {
      while (at < line.size() && role(line[at]) != Role::separator) ++at;
    }
    if (found < kMostFields) fields_[found] = trimmed(line.substr(first, at - first));
    ++found;
    while (at + 1 < line.size() && line[at] == '"' && role(line[at + 1]) == Role::separator) ++at;
  }
  if (found != count) {
    lines_.fail(fmt::format("expected {}, but the line has {}", names,
                            counted(static_cast<std::int64_t>(found), "field")));
  }
  return {fields_.data(), count};
}

std::int64_t FieldReader::whole(std::string_view field, std::string_view name) const {
  const auto number = parse_whole(field);
  if (!number)
    lines_.fail(fmt::format("the {} {} is not a whole number", name, quoted_field(field)));
  return *number;
}

int FieldReader::index(std::string_view field, std::string_view name, std::int64_t size) const {
  const std::int64_t number = whole(field, name);
  if (number == 0) {
    lines_.fail(
        fmt::format("there is no {} 0: rows and columns must be counted from 1, and this "
                    "file seems to be counted from 0",
                    name));
  }
  if (number < 0 || number > size) {
    lines_.fail(fmt::format("{} {} is out of range: {} is {}", name, number,
                            number < 0                ? "the first"
                            : size == kMostMatrixRows ? "the limit"
                                                      : "the last",
                            number < 0 ? 1 : size));
  }
  return static_cast<int>(number - 1);
}

double FieldReader::value(std::string_view field) {
  double number = 0;
  if (!parses_plainly(field, number) || !std::isfinite(number)) {
    const auto decimal = parse_decimal(field);
    if (field.empty()) lines_.fail("a cell is empty; write 0 for an entry of zero");
    if (!decimal) lines_.fail(quoted_field(field) + " is not a finite number");
    number = *decimal;
  }
  note_spelling(field);
  return number;
}

void FieldReader::note_spelling(std::string_view field) {
  const auto* mark = std::ranges::find_if(field, [](char c) { return c == '.' || c == ','; });
  if (values_ == 1) first_tail_ = last_tail_;
  tails_agree_ = tails_agree_ && last_tail_ == first_tail_;
  last_tail_ = field.end() - mark;
  last_line_ = lines_.number();
  ++values_;
  if (mark == field.end()) return;

  int& first_line = *mark == '.' ? point_line_ : comma_line_;
  if (first_line == 0) first_line = lines_.number();
  if (*mark == ',') commas_may_group_ = commas_may_group_ && may_group_thousands(field);
  if (point_line_ > 0 && comma_line_ > 0) {
    lines_.fail(
        fmt::format("numbers have a point in line {} and a comma in line {}; use one "
                    "decimal mark, and no separators of thousands",
                    point_line_, comma_line_));
  }
}

void FieldReader::finish() const {
  // Spreadsheets put semicolons between cells where the comma is their decimal mark.
  if (comma_line_ > 0 && commas_may_group_ && delimiter_ != ';') {
    throw InputError({lines_.path(), comma_line_},
                     "the comma in a number may mark decimals or thousands; use a decimal point, "
                     "and no separators of thousands");
  }
  if (lines_.is_unfinished() && last_line_ == lines_.number() && tails_agree_ &&
      values_ >= kFewestPrintedValues && first_tail_ >= kShortestPrintedTail &&
      last_tail_ < first_tail_) {
    throw InputError(lines_.place(),
                     "the file is cut short: its last number is shorter than all the others, and "
                     "the line does not end. If the number is whole, end the line");
  }
}

}  // namespace graze::formats
