#include "experiment/data/table_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/text_file.hpp"
#include "formats/wording.hpp"

namespace graze::experiment {
namespace {

/// Such as 1,234: a decimal fraction in one country and a whole number in another.
bool could_group_thousands(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  return comma >= 1 && comma <= 3 && cell.size() == comma + 4 && cell[0] != '0' &&
         cell.find_first_not_of("0123456789,") == std::string_view::npos;
}

/// Makes sure that the commas in a file's numbers are decimal ones.
class DecimalMarks {
 public:
  void note(const std::string& cell, const formats::Place& place) {
    if (cell.find('.') != std::string::npos && !point_) point_ = {cell, place};
    if (cell.find(',') == std::string::npos) return;
    if (!comma_) comma_ = {cell, place};
    comma_is_decimal_ = comma_is_decimal_ || !could_group_thousands(cell);
  }

  void check(char delimiter) const {
    if (!comma_) return;
    if (point_) {
      throw formats::InputError(
          comma_->place,
          fmt::format("'{}' has a comma, but '{}' on line {} has a decimal point; use "
                      "one decimal mark, and no mark for thousands",
                      comma_->cell, point_->cell, point_->place.line));
    }
    // Semicolons are what spreadsheets write where the comma is the decimal mark.
    if (!comma_is_decimal_ && delimiter != ';') {
      throw formats::InputError(
          comma_->place,
          fmt::format("the comma in '{}' could mark decimals or thousands; use decimal "
                      "points, or semicolons between the columns",
                      comma_->cell));
    }
  }

 private:
  struct Example {
    std::string cell;
    formats::Place place;
  };
  std::optional<Example> point_;
  std::optional<Example> comma_;
  bool comma_is_decimal_ = false;
};

std::vector<std::string> cells_of(const formats::TextLine& line, const TableLayout& layout,
                                  const formats::Place& place) {
  std::vector<std::string> cells = formats::split_fields(line.text, layout.delimiter);
  while (cells.size() > layout.width && cells.back().empty()) cells.pop_back();
  if (cells.size() == layout.width) return cells;
  const bool commas = layout.delimiter == ',' && cells.size() > layout.width;
  throw formats::InputError(
      place, fmt::format("this line has {} fields, but the {} has {}; {}", cells.size(),
                         layout.header ? "header" : "first row", layout.width,
                         commas ? "if it has decimal commas, put semicolons between the columns"
                                : "mend it, or put # before it"));
}

/// A spreadsheet's row of totals has a label that the first row has not.
void refuse_totals(const std::vector<std::string>& cells, const std::vector<std::string>& first_row,
                   const formats::Place& place) {
  constexpr std::array kLabels = {"total", "totals", "total:", "sum", "mean", "average"};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != first_row[i] &&
        std::ranges::count(kLabels, formats::lower_case(cells[i])) > 0) {
      throw formats::InputError(
          place, fmt::format("a row marked '{}' is no measurement; put # before it", cells[i]));
    }
  }
}

double value_of(const std::string& cell, const WantedColumn& column, const formats::Place& place) {
  using enum WantedColumn::Sign;
  const std::optional<double> value = formats::parse_decimal(cell);
  if (value && (column.sign == any || *value > 0 || (column.sign == not_negative && *value == 0)))
    return *value;
  constexpr std::array kRules = {"a number", "a number, zero or more", "a positive number"};
  throw formats::InputError(
      place, fmt::format("{} is '{}', but must be {}; mend the line, or put # before it",
                         column.what, cell, kRules.at(std::size_t(column.sign))));
}

std::string some_of(std::vector<int> lines) {
  const std::size_t count = lines.size();
  lines.resize(std::min<std::size_t>(count, 10));
  return fmt::format("{}{}", fmt::join(lines, ", "), count > lines.size() ? ", ..." : "");
}

/// What the row lacks, such as "the forcing is empty"; or nothing.
std::string lack_in(const std::vector<std::string>& cells, const TableLayout& layout,
                    const TableRequest& request) {
  for (std::size_t k = 0; k < layout.columns.size(); ++k) {
    const auto& column = layout.columns[k];
    if (!column || !formats::is_missing_value(cells[column->index])) continue;
    const std::string& cell = cells[column->index];
    return request.columns[k].what + (cell.empty() ? " is empty" : " is '" + cell + "'");
  }
  return "";
}

void read_rows(const std::vector<formats::TextLine>& lines, const TableRequest& request,
               Table& table) {
  const TableLayout& layout = table.layout;
  std::vector<std::string> first_row;
  std::string first_lack;
  DecimalMarks marks;
  for (std::size_t row = layout.first_row; row < lines.size(); ++row) {
    const formats::TextLine& line = lines[row];
    const formats::Place place{table.path, line.number};
    // Files that were joined repeat their header.
    if (line.comment || line.text == layout.header) {
      if (!table.rows.empty() ||
          formats::holds_numbers(formats::split_fields(line.text, layout.delimiter), 2)) {
        table.passed_over.push_back(line.number);
      }
      continue;
    }
    if (table.rows.size() == kMaxMeasurements) {
      throw formats::InputError(place, fmt::format("the limit is {} points", kMaxMeasurements));
    }
    const std::vector<std::string> cells = cells_of(line, layout, place);
    if (first_row.empty()) first_row = cells;
    refuse_totals(cells, first_row, place);
    if (const std::string lack = lack_in(cells, layout, request); !lack.empty()) {
      if (first_lack.empty()) first_lack = lack;
      table.incomplete.push_back(line.number);
      continue;
    }
    std::vector<double>& values = table.rows.emplace_back(layout.columns.size(), std::nan(""));
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto& column = layout.columns[k];
      if (!column) continue;
      values[k] = value_of(cells[column->index], request.columns[k], place);
      marks.note(cells[column->index], place);
    }
    table.lines.push_back(line.number);
  }
  marks.check(layout.delimiter);
  if (table.incomplete.empty() || (request.skip_missing && !table.rows.empty())) return;
  const std::size_t count = table.incomplete.size();
  throw formats::InputError(
      {table.path, table.incomplete.front()},
      first_lack + (table.rows.empty() ? ", and no row is complete"
                    : count == 1       ? "; mend the line, or leave it out with --skip-missing"
                                 : fmt::format("; {} rows lack a value (lines {}). Mend them, "
                                               "or leave them out with --skip-missing",
                                               count, some_of(table.incomplete))));
}

bool says_synthetic(std::string_view text) {
  return formats::lower_case(text).find("synthetic") != std::string::npos;
}

}  // namespace

void Table::fail(const std::string& cause) const {
  throw formats::InputError({path, layout.line}, cause);
}

MeasurementFile Table::as_file(std::vector<Measurement> points,
                               const std::vector<std::string>& meanings) const {
  std::string account = fmt::format("{}: {} {}points on lines {} to {}\n", path, rows.size(),
                                    synthetic ? "SYNTHETIC " : "", lines.front(), lines.back());
  for (const std::string& meaning : meanings) account += "  " + meaning + "\n";
  if (!passed_over.empty()) {
    account += fmt::format("  passed over as comments or headers: {} lines ({})\n",
                           passed_over.size(), some_of(passed_over));
  }
  if (!incomplete.empty()) {
    account += fmt::format("  left out for lack of a value: {} ({})\n",
                           formats::counted(std::ssize(incomplete), "line"), some_of(incomplete));
  }
  return {path, std::move(points), lines, synthetic, account};
}

std::string read_measurement_text(const std::string& path) {
  return formats::read_text_file(path, kMaxMeasurementBytes, formats::Legacy::windows_1252);
}

Table parse_table(std::string_view text, const std::string& path, const TableRequest& request) {
  const std::vector<formats::TextLine> lines = formats::filled_lines(text);
  Table table{path, find_layout(lines, request, path)};
  read_rows(lines, request, table);
  table.synthetic = says_synthetic(std::filesystem::path(path).filename().string()) ||
                    std::ranges::any_of(lines, [&](const formats::TextLine& line) {
                      return line.number < table.lines.front() && says_synthetic(line.text);
                    });
  return table;
}

}  // namespace graze::experiment
