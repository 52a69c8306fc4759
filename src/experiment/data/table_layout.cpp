#include "experiment/data/table_layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/input_error.hpp"

namespace graze::experiment {
namespace {

using Fields = std::vector<std::string>;

std::optional<std::size_t> column_number(const std::string& chosen) {
  const std::optional<double> number = formats::parse_decimal(chosen);
  if (!number || *number < 1 || *number > 1e6 || *number != std::floor(*number)) return {};
  return static_cast<std::size_t>(*number) - 1;
}

int rank_of(const WantedColumn& column, const Heading& heading) {
  if (column.chosen.empty() || column_number(column.chosen)) return column.rank(heading);
  const Heading wanted(column.chosen);
  if (heading.name != wanted.name) return -1;
  return static_cast<int>(heading.text == wanted.text) +
         static_cast<int>(heading.bare == wanted.bare) +
         2 * static_cast<int>(formats::lower_case(heading.unit) ==
                              formats::lower_case(wanted.unit));
}

/// The columns with the chosen name or, without a choice, with the surest name.
std::vector<std::size_t> candidates(const Fields& header, const WantedColumn& column) {
  std::vector<std::size_t> found;
  int best = 0;
  for (std::size_t index = 0; index < header.size(); ++index) {
    const int rank = rank_of(column, Heading(header[index]));
    if (rank > best) found.clear();
    best = std::max(best, rank);
    if (rank == best) found.push_back(index);
  }
  return found;
}

bool has_only_values(const Fields& cells) {
  return std::ranges::all_of(cells, [](const std::string& cell) {
    return formats::is_missing_value(cell) || formats::parse_decimal(cell);
  });
}

class LayoutFinder {
 public:
  LayoutFinder(const std::vector<formats::TextLine>& lines, const TableRequest& request,
               std::string path)
      : lines_(lines), request_(request), path_(std::move(path)) {}

  TableLayout find() {
    const std::optional<char> delimiter = formats::find_delimiter(lines_, request_.least_numbers);
    if (!delimiter) {
      constexpr std::array kCounts = {"a number", "two numbers", "three numbers"};
      throw formats::InputError(
          {path_}, fmt::format("no line holds {}; a row needs {}, without units in its cells",
                               kCounts.at(request_.least_numbers - 1), request_.row_needs));
    }
    layout_.delimiter = *delimiter;
    find_header();
    layout_.columns.resize(request_.columns.size());
    for (const bool chosen : {true, false}) {
      for (std::size_t k = 0; k < request_.columns.size(); ++k) {
        if (request_.columns[k].chosen.empty() != chosen) resolve(k);
      }
    }
    for (std::size_t index = 0; index < header_.size(); ++index) {
      if (!is_taken(index) && !header_[index].empty()) layout_.ignored.push_back(header_[index]);
    }
    refuse_rows_above();
    return layout_;
  }

 private:
  [[nodiscard]] Fields fields(std::size_t line) const {
    return formats::split_fields(lines_[line].text, layout_.delimiter);
  }

  [[nodiscard]] bool is_row(std::size_t line) const {
    return !lines_[line].comment && formats::holds_numbers(fields(line), request_.least_numbers);
  }

  [[nodiscard]] bool is_known(const std::string& title) const {
    const Heading heading(title);
    return std::ranges::any_of(request_.columns, [&](const WantedColumn& column) {
      return rank_of(column, heading) >= 0 || column.rank(heading) >= 0;
    });
  }

  [[nodiscard]] bool is_row_of_units(const Fields& cells) const {
    const auto is_number = [](const auto& f) { return f != "1" && formats::parse_decimal(f); };
    const auto is_unit = [](const auto& f) {
      return (f != "1" && find_unit(f)) || (f.starts_with('[') && f.ends_with(']'));
    };
    // A parameter may be named like a unit, as g and m are.
    const auto is_name = [&](const auto& f) { return is_known(f) && !find_unit(f); };
    return std::ranges::none_of(cells, is_number) && std::ranges::any_of(cells, is_unit) &&
           std::ranges::none_of(cells, is_name) && !has_only_values(cells);
  }

  /// Joins the words of a header that was split at blanks, where they make a known name and unit.
  [[nodiscard]] Fields joined(const Fields& words) const {
    Fields found;
    for (const std::string& word : words) {
      if (!found.empty() && is_known(found.back() + " " + word)) {
        found.back() += " " + word;
      } else {
        found.push_back(word);
      }
    }
    return found;
  }

  /// A line read as the header of rows with `width` fields.
  [[nodiscard]] Fields titles(std::size_t line, std::size_t width) const {
    Fields found = fields(line);
    // A header behind a comment mark is often spaced by hand, whatever divides the data.
    for (const char other : {',', ';', '\t', formats::kBlanks}) {
      if (std::ssize(found) < request_.least_numbers)
        found = formats::split_fields(lines_[line].text, other);
    }
    if (found.size() > width && lines_[line].comment && found[0].empty())
      found.erase(found.begin());
    while (found.size() > width && found.back().empty()) found.pop_back();
    return found.size() > width ? joined(found) : found;
  }

  /// How much a line looks like the header. Known names count most, then the right width.
  [[nodiscard]] int likeness(std::size_t line, std::size_t width) const {
    const Fields header = titles(line, width);
    if (std::ssize(header) < request_.least_numbers || is_row_of_units(header)) return 0;
    const auto named = std::ranges::count_if(request_.columns, [&](const WantedColumn& column) {
      return !candidates(header, column).empty();
    });
    const bool fits =
        header.size() == width && !formats::holds_numbers(header, 1) && !has_only_values(header);
    return 2 * static_cast<int>(named) + static_cast<int>(fits);
  }

  void find_header() {
    std::size_t first = 0;
    while (!is_row(first)) ++first;
    layout_.width = fields(first).size();
    while (first > 0 && !lines_[first - 1].comment && fields(first - 1).size() == layout_.width &&
           has_only_values(fields(first - 1)) &&
           std::ranges::count(fields(first - 1), "-") < request_.least_numbers) {
      --first;  // A row that lacks values, and no row of units.
    }
    layout_.first_row = first;
    layout_.line = lines_[first].number;
    int best = 1;
    for (std::size_t line = 0; line < first; ++line) {
      if (const int score = likeness(line, layout_.width); score >= best) {
        best = score;
        layout_.header = lines_[line].text;
        layout_.line = lines_[line].number;
        header_ = titles(line, layout_.width);
        layout_.first_row = line + 1;
      }
    }
    if (!layout_.header) return;
    layout_.width = header_.size();
    if (layout_.first_row == first) return;
    const Fields below = fields(layout_.first_row);
    if (is_row_of_units(below) || std::ranges::count(below, "-") >= request_.least_numbers)
      units_ = titles(layout_.first_row++, layout_.width);
  }

  /// What stands above the table is its title, unless it looks like a row with a faulty cell.
  void refuse_rows_above() const {
    const int numbers = layout_.header ? 2 : std::max(1, request_.least_numbers - 1);
    for (std::size_t line = 0; line < layout_.first_row; ++line) {
      const Fields cells = fields(line);
      if (!lines_[line].comment && cells.size() == layout_.width &&
          formats::holds_numbers(cells, numbers)) {
        throw formats::InputError(
            {path_, lines_[line].number},
            "this looks like a row with a faulty cell; mend it, or put # before it");
      }
    }
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw formats::InputError({path_, layout_.line}, cause);
  }

  [[nodiscard]] bool is_taken(std::size_t index) const {
    return std::ranges::any_of(
        layout_.columns, [&](const auto& column) { return column && column->index == index; });
  }

  [[nodiscard]] std::optional<std::size_t> index_of(const WantedColumn& column) const {
    if (const std::optional<std::size_t> index = column_number(column.chosen)) {
      if (*index < layout_.width) return index;
      fail(fmt::format("there is no column {}; the table has {}", column.chosen, layout_.width));
    }
    if (!layout_.header && column.required)
      fail("no header names the columns; " + request_.header_advice);
    std::vector<std::size_t> found = candidates(header_, column);
    if (!column.required) std::erase_if(found, [&](std::size_t index) { return is_taken(index); });
    if (found.size() == 1) return found[0];
    if (found.empty() && !column.required) return std::nullopt;
    const std::string what = column.chosen.empty() ? column.what : "'" + column.chosen + "'";
    if (found.empty()) {
      fail(fmt::format("none of the columns '{}' is {}; choose them by name or number {}",
                       fmt::join(header_, "', '"), what, request_.choice_advice));
    }
    fail(fmt::format("column {} ('{}') and column {} ('{}') could both be {}; choose {}",
                     found[0] + 1, header_[found[0]], found[1] + 1, header_[found[1]], what,
                     request_.choice_advice));
  }

  void resolve(std::size_t k) {
    const std::optional<std::size_t> index = index_of(request_.columns[k]);
    if (!index) return;
    if (is_taken(*index)) fail("one column is chosen for two quantities");
    Heading heading(layout_.header ? header_[*index] : "");
    if (!heading.unit_is_sure && *index < units_.size() && !units_[*index].empty()) {
      heading.unit = units_[*index];
      heading.unit_is_sure = true;
    }
    const std::string title =
        layout_.header ? "'" + heading.text + "'" : std::to_string(*index + 1);
    layout_.columns[k] = {*index, heading, title};
  }

  const std::vector<formats::TextLine>& lines_;
  const TableRequest& request_;
  std::string path_;
  TableLayout layout_;
  Fields header_;
  Fields units_;
};

}  // namespace

TableLayout find_layout(const std::vector<formats::TextLine>& lines, const TableRequest& request,
                        const std::string& path) {
  return LayoutFinder(lines, request, path).find();
}

}  // namespace graze::experiment
