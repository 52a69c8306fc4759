#include "formats/matrices/text_layout.hpp"

#include <algorithm>

namespace graze::formats {
namespace {

constexpr std::size_t kSampleLines = 64;
/// Of long lines, a few are enough.
constexpr std::size_t kSampleBytes = 1 << 20;
constexpr std::size_t kFewestSampleLines = 4;

std::vector<std::string> sample_lines(LineReader& lines) {
  std::vector<std::string> sample;
  std::size_t bytes = 0;
  lines.rewind();
  while (sample.size() < (bytes < kSampleBytes ? kSampleLines : kFewestSampleLines) &&
         lines.next()) {
    bytes += sample.emplace_back(lines.line()).size();
  }
  return sample;
}

/// A number, even a mistyped or a missing one, which must be refused and not passed as a name.
bool is_meant_as_value(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of("+-.,");
  if (first == std::string::npos) return !cell.empty();
  const std::string rest = lower_case(cell.substr(first));
  const bool is_label = rest.find_first_not_of("0123456789") + 1 == rest.size() &&
                        rest.find_first_of("xyz") != std::string::npos;  // As in "12x".
  return (rest[0] >= '0' && rest[0] <= '9' && !is_label) || rest == "inf" || is_missing_value(rest);
}

/// The one that cuts out the most numbers and the least else. Counting lines, as `find_delimiter`
/// does, would divide "1,5 2,5" at its decimal commas.
char choose_delimiter(const std::vector<std::string>& sample) {
  char best = kBlanks;
  std::ptrdiff_t most = 0;
  for (const char delimiter : {';', '\t', '|', ',', kBlanks}) {
    std::ptrdiff_t score = 0;
    for (const std::string& line : sample) {
      const TextCells cells = split_fields(line, delimiter);
      const auto numbers = std::ranges::count_if(
          cells, [](const std::string& cell) { return parse_decimal(cell).has_value(); });
      const auto others = std::ssize(cells) - numbers - std::ranges::count(cells, "");
      if (cells.size() > 1) score += std::max<std::ptrdiff_t>(0, 2 * numbers - others);
    }
    if (score > most) {
      best = delimiter;
      most = score;
    }
  }
  return best;
}

std::size_t leading_names(const TextCells& cells) {
  return std::ranges::find_if(cells, is_meant_as_value) - cells.begin();
}

/// Whether `cells` number the columns after a corner, as pandas's ",0,1,2" does.
bool numbers_columns(const TextCells& cells, const TextCells& below) {
  const std::size_t corner = leading_names(cells);
  if (corner == 0 || corner > below.size()) return false;
  const auto numbers = std::span(cells).subspan(corner);
  // A row "x,1,2" is data if the next has a name too, and ",1,2" if the next is as far indented.
  const std::string& under = below[corner - 1];
  const bool differs = is_meant_as_value(under) || cells[corner - 1].empty() != under.empty();
  return differs && (counts_from(0, numbers) || counts_from(1, numbers));
}

void find_heading(TextRows rows, TextLayout& layout) {
  const auto is_title = [&](const TextCells& cells) {
    const std::size_t names = leading_names(cells);
    return names == cells.size() ||
           (names > 0 && !cells[0].empty() && leading_names(rows.back()) == 0 &&
            cells.size() != rows.back().size());
  };
  std::size_t first = std::ranges::find_if_not(rows, is_title) - rows.begin();
  if (first + 1 < rows.size() && numbers_columns(rows[first], rows[first + 1])) {
    layout.label_columns = leading_names(rows[first++]);
  } else if (first + 1 < rows.size() && rows[first].size() + 1 == rows[first + 1].size() &&
             counts_from(0, rows[first]) && rows[first + 1][0] == "0") {
    // Between blanks, the empty corner leaves no cell.
    ++first;
    layout.label_columns = 1;
  } else if (first < rows.size()) {
    layout.label_columns = leading_names(rows[first]);
    for (const TextCells& cells : rows.subspan(first)) {
      layout.label_columns = std::min(layout.label_columns, leading_names(cells));
    }
    // An empty corner stands over an index.
    if (first > 0 && rows[first - 1].size() == rows[first].size() && rows[first - 1][0].empty()) {
      layout.label_columns = std::max<std::size_t>(layout.label_columns, 1);
    }
  }
  layout.heading_lines = first;
}

}  // namespace

std::vector<std::string> filled_cells(std::string_view line, char delimiter) {
  std::vector<std::string> cells = split_fields(line, delimiter);
  while (cells.size() > 1 && cells.back().empty()) cells.pop_back();
  if (cells.empty()) cells.emplace_back();
  return cells;
}

bool counts_from(int first, std::span<const std::string> cells) {
  for (const std::string& cell : cells) {
    if (cell != std::to_string(first++)) return false;
  }
  return true;
}

TextLayout find_text_layout(LineReader& lines) {
  const std::vector<std::string> sample = sample_lines(lines);
  TextLayout layout{.delimiter = choose_delimiter(sample)};
  std::vector<TextCells> cells;
  cells.reserve(sample.size());
  for (const std::string& line : sample) cells.push_back(filled_cells(line, layout.delimiter));
  find_heading(cells, layout);
  if (layout.heading_lines == cells.size()) {
    throw InputError({lines.path()}, sample.empty() ? "the file is empty"
                                                    : "no rows of numbers were found in the file");
  }
  if (layout.label_columns == 0) {
    layout.kind = find_text_kind(TextRows(cells).first(layout.heading_lines),
                                 TextRows(cells).subspan(layout.heading_lines), lines.path());
  }

  lines.rewind();
  for (std::size_t passed = 0; passed < layout.heading_lines && lines.next(); ++passed) {
    const std::string line = lower_case(trimmed(lines.line()));
    if (line.starts_with("*cload")) layout.kind = TextKind::abaqus_load;
    if (line.starts_with("*user element") || line.starts_with("*node")) {
      lines.fail("this is an input deck or an element's matrix, not an assembled matrix");
    }
  }
  return layout;
}

}  // namespace graze::formats
