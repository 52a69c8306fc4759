#include "formats/delimited_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

namespace graze::formats {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f'; }

/// A spreadsheet's mark for a cell without a value starts like a comment, but its row is data.
bool starts_with_cell_error(std::string_view line) {
  constexpr std::array<std::string_view, 8> kErrors = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                                       "#NAME?", "#NUM!",   "#NULL!",  "#NV"};
  return std::ranges::any_of(kErrors, [&](auto error) { return line.starts_with(error); });
}

TextLine classify(int number, std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t\"");
  if ((line[first] != '#' && line[first] != '%') || starts_with_cell_error(line.substr(first))) {
    return {number, false, line};
  }
  return {number, true, line.substr(std::min(line.find_first_not_of("#%", first), line.size()))};
}

/// Takes a quoted text from the front of `rest`. Within it, two quotes stand for one.
std::string take_quoted(std::string_view& rest) {
  const char quote = rest.front();
  std::string field;
  for (rest.remove_prefix(1); !rest.empty(); rest.remove_prefix(1)) {
    if (rest.front() == quote) {
      rest.remove_prefix(1);
      if (!rest.starts_with(quote)) break;
    }
    field += rest.front();
  }
  return field;
}

/// Takes a field from the front of `rest`, which is left at the delimiter after it or empty.
std::string take_field(std::string_view& rest, char delimiter) {
  const auto ends_field = [&](char c) {
    return delimiter == kBlanks ? is_blank(c) : c == delimiter;
  };
  while (!rest.empty() && is_blank(rest.front()) && !ends_field(rest.front()))
    rest.remove_prefix(1);
  std::string field = rest.starts_with('"') || rest.starts_with('\'') ? take_quoted(rest) : "";
  for (; !rest.empty() && !ends_field(rest.front()); rest.remove_prefix(1)) field += rest.front();
  return std::string(trimmed(field));
}

bool is_bracketed(std::string_view field) {
  return field.starts_with('[') || field.starts_with('(');
}

std::vector<std::string> split_at_blanks(std::string_view line) {
  std::vector<std::string> fields;
  for (line = trimmed(line); !line.empty(); line = trimmed(line)) {
    std::string field = take_field(line, kBlanks);
    if (is_bracketed(field) && !fields.empty() && !is_bracketed(fields.back())) {
      fields.back() += " " + field;
    } else {
      fields.push_back(std::move(field));
    }
  }
  return fields;
}

/// A comment may follow the data, after a blank.
std::string_view without_comment(std::string_view line) {
  if (line.find('"') != std::string_view::npos) return line;
  return line.substr(0, std::min({line.find(" # "), line.find("\t# "), line.find(" % ")}));
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::vector<TextLine> filled_lines(std::string_view text) {
  std::vector<TextLine> lines;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.find_first_not_of(" \t\f,;|\"") != std::string_view::npos) {
      lines.push_back(classify(number, line));
    }
  }
  return lines;
}

std::vector<std::string> split_fields(std::string_view line, char delimiter) {
  line = without_comment(line);
  if (delimiter == kBlanks) return split_at_blanks(line);
  std::vector<std::string> fields = {take_field(line, delimiter)};
  while (!line.empty()) {
    line.remove_prefix(1);
    fields.push_back(take_field(line, delimiter));
  }
  return fields;
}

std::optional<double> parse_decimal(std::string_view field) {
  std::string text(field.starts_with('+') ? field.substr(1) : field);
  std::ranges::replace(text, ',', '.');
  // Fortran writes its exponents with a D.
  std::ranges::replace_if(
      text, [](char c) { return c == 'D' || c == 'd'; }, 'e');
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool is_missing_value(std::string_view field) {
  constexpr std::array kMarks = {"", "-", "--", "nan", "-nan", "na", "n/a", "null", "none"};
  return starts_with_cell_error(field) || std::ranges::count(kMarks, lower_case(field)) > 0;
}

bool holds_numbers(const std::vector<std::string>& fields, int count) {
  const auto is_number = [](const std::string& field) { return parse_decimal(field).has_value(); };
  return std::ranges::count_if(fields, is_number) >= count;
}

std::optional<char> find_delimiter(const std::vector<TextLine>& lines, int count) {
  std::optional<char> best;
  std::ptrdiff_t most = 0;
  // A tie goes to the earlier: tabs keep an empty cell in its place, and blanks do not.
  for (const char delimiter : {';', '\t', '|', ',', kBlanks}) {
    const auto rows = std::ranges::count_if(lines, [&](const TextLine& line) {
      return !line.comment && holds_numbers(split_fields(line.text, delimiter), count);
    });
    if (rows > most) {
      best = delimiter;
      most = rows;
    }
  }
  return best;
}

std::vector<std::string> split_at(char separator, const std::string& text) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

}  // namespace graze::formats
