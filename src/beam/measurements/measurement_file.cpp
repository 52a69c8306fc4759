#include "beam/measurements/measurement_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "formats/input_error.hpp"
#include "formats/text_file.hpp"

namespace graze::beam {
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

std::vector<std::string> cells_of(const formats::TextLine& line, const MeasurementLayout& layout,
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

double value_of(const std::string& cell, Measurand measurand, const formats::Place& place) {
  const std::optional<double> value = formats::parse_decimal(cell);
  const bool may_be_zero = measurand == Measurand::response;
  if (value && (*value > 0 || (may_be_zero && *value == 0))) return *value;
  const char* rule = may_be_zero ? "a number, zero or more" : "a positive number";
  throw formats::InputError(
      place, fmt::format("the {} is {}, but must be {}; mend the line, or put # before it",
                         name(measurand), cell.empty() ? "empty" : "'" + cell + "'", rule));
}

experiment::Measurement in_model_units(const std::array<double, 3>& values,
                                       const MeasurementLayout& layout,
                                       const MeasurementScales& scales) {
  const Units units = scales.units.value_or(Units{});
  const auto& [frequency, forcing, response] = layout.columns;
  experiment::Measurement point{values[0] * frequency.unit.size, values[1] * forcing.unit.size,
                                values[2] * response.unit.size};
  if (frequency.unit.kind != Unit::Kind::scaled) point.frequency /= units.hertz;
  if (forcing.unit.kind == Unit::Kind::acceleration) {
    point.forcing /= std::pow(2 * std::numbers::pi * units.hertz * point.frequency, 2);
  }
  if (forcing.unit.kind != Unit::Kind::scaled) {
    point.forcing /= units.forcing_mm * scales.sensor_ratio;
  } else if (forcing.at_mass) {
    point.forcing /= scales.sensor_ratio;
  }
  if (response.unit.kind != Unit::Kind::scaled) {
    point.response /= units.grazing_mm * scales.sensor_ratio;
  }
  return point;
}

/// Reads the rows into `file`, and returns the lines among them that are not rows.
std::vector<int> read_rows(const std::vector<formats::TextLine>& lines,
                           const MeasurementLayout& layout, const MeasurementScales& scales,
                           MeasurementFile& file) {
  std::vector<int> passed_over;
  std::vector<std::string> first_row;
  DecimalMarks marks;
  for (std::size_t row = layout.first_row; row < lines.size(); ++row) {
    const formats::TextLine& line = lines[row];
    const formats::Place place{file.path, line.number};
    // Files that were joined repeat their header.
    if (line.comment || (layout.header && line.text == layout.header->text)) {
      if (!file.points.empty() ||
          formats::holds_numbers(formats::split_fields(line.text, layout.delimiter), 2)) {
        passed_over.push_back(line.number);
      }
      continue;
    }
    if (file.points.size() == kMaxMeasurements) {
      throw formats::InputError(place, fmt::format("the limit is {} points", kMaxMeasurements));
    }
    const std::vector<std::string> cells = cells_of(line, layout, place);
    if (first_row.empty()) first_row = cells;
    refuse_totals(cells, first_row, place);
    std::array<double, 3> values{};
    for (std::size_t role = 0; role < values.size(); ++role) {
      const std::string& cell = cells[layout.columns.at(role).index];
      values.at(role) = value_of(cell, kMeasurands.at(role), place);
      marks.note(cell, place);
    }
    file.points.push_back(in_model_units(values, layout, scales));
    file.lines.push_back(line.number);
  }
  marks.check(layout.delimiter);
  return passed_over;
}

std::string account_of(const MeasurementFile& file, const MeasurementLayout& layout,
                       std::vector<int> passed_over) {
  std::string account =
      fmt::format("{}: {} {}points on lines {} to {}", file.path, file.points.size(),
                  file.synthetic ? "SYNTHETIC " : "", file.lines.front(), file.lines.back());
  for (std::size_t role = 0; role < kMeasurands.size(); ++role) {
    const MeasurementLayout::Column& column = layout.columns.at(role);
    account += fmt::format("\n  {}: column {}, {}", name(kMeasurands.at(role)), column.title,
                           column.unit.symbol);
  }
  if (const std::size_t count = passed_over.size(); count > 0) {
    passed_over.resize(std::min<std::size_t>(count, 10));
    account += fmt::format("\n  passed over as comments or headers: {} lines ({}{})", count,
                           fmt::join(passed_over, ", "), count > passed_over.size() ? ", ..." : "");
  }
  return account + "\n";
}

bool says_synthetic(std::string_view text) {
  return formats::lower_case(text).find("synthetic") != std::string::npos;
}

}  // namespace

MeasurementFile parse_measurement_file(std::string_view text, const std::string& path,
                                       const ColumnChoice& choice,
                                       const MeasurementScales& scales) {
  const std::vector<formats::TextLine> lines = formats::filled_lines(text);
  const MeasurementLayout layout = find_layout(lines, choice, path);
  MeasurementFile file;
  file.path = path;
  for (const MeasurementLayout::Column& column : layout.columns) {
    const bool physical = column.unit.kind != Unit::Kind::scaled;
    if (physical && !scales.units) {
      throw formats::InputError(
          {path, layout.header.value_or(formats::TextLine{}).number},
          fmt::format("column {} is in {}, and only a rig gives the model such units; "
                      "name one in the study, as in 'rig: rig.yaml'",
                      column.title, column.unit.symbol));
    }
    file.needs_sensor_ratio |=
        column.at_mass || (physical && column.unit.kind != Unit::Kind::frequency);
  }
  const std::vector<int> passed_over = read_rows(lines, layout, scales, file);
  file.synthetic = says_synthetic(std::filesystem::path(path).filename().string()) ||
                   std::ranges::any_of(lines, [&](const formats::TextLine& line) {
                     return line.number < file.lines.front() && says_synthetic(line.text);
                   });
  file.account = account_of(file, layout, passed_over);
  return file;
}

MeasurementFile read_measurement_file(const std::string& path, const ColumnChoice& choice,
                                      const MeasurementScales& scales) {
  return parse_measurement_file(formats::read_text_file(path, kMaxMeasurementBytes), path, choice,
                                scales);
}

}  // namespace graze::beam
