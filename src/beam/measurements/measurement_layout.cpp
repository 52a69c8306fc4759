#include "beam/measurements/measurement_layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formats/input_error.hpp"

namespace graze::beam {
namespace {

using Fields = std::vector<std::string>;
constexpr int kMeasuredColumns = 3;

std::optional<std::size_t> column_number(const std::string& chosen) {
  const std::optional<double> number = formats::parse_decimal(chosen);
  if (!number || *number < 1 || *number > 1e6 || *number != std::floor(*number)) return {};
  return static_cast<std::size_t>(*number) - 1;
}

/// The columns with the chosen name or, without a choice, with the surest name for the measurand.
std::vector<std::size_t> candidates(const Fields& header, Measurand measurand,
                                    const std::string& chosen) {
  const Heading wanted(chosen);
  std::vector<std::size_t> found;
  int best = 0;
  for (std::size_t index = 0; index < header.size(); ++index) {
    const Heading heading(header[index]);
    if (chosen.empty() ? heading.measurand() != measurand : heading.name != wanted.name) continue;
    const int rank = chosen.empty() ? heading.precedence()
                                    : static_cast<int>(heading.text == chosen) +
                                          static_cast<int>(formats::lower_case(heading.unit) ==
                                                           formats::lower_case(wanted.unit));
    if (rank > best) found.clear();
    best = std::max(best, rank);
    if (rank == best) found.push_back(index);
  }
  return found;
}

bool is_row_of_units(const Fields& fields) {
  return std::ranges::none_of(
             fields, [](const auto& f) { return f != "1" && formats::parse_decimal(f); }) &&
         std::ranges::any_of(fields, [](const auto& f) { return f != "1" && find_unit(f); }) &&
         std::ranges::none_of(fields,
                              [](const auto& f) { return Heading(f).measurand().has_value(); });
}

class LayoutFinder {
 public:
  LayoutFinder(const std::vector<formats::TextLine>& lines, const ColumnChoice& choice,
               std::string path)
      : lines_(lines), choice_(choice), path_(std::move(path)) {}

  MeasurementLayout find() {
    const std::optional<char> delimiter = formats::find_delimiter(lines_, kMeasuredColumns);
    if (!delimiter) {
      throw formats::InputError(
          {path_},
          "no line holds three numbers; a row needs the frequency, the forcing "
          "amplitude and the response amplitude, without units in its cells");
    }
    layout_.delimiter = *delimiter;
    find_header();
    for (const Measurand measurand : kMeasurands) resolve(measurand);
    const auto& [frequency, forcing, response] = layout_.columns;
    if (frequency.index == forcing.index || frequency.index == response.index ||
        forcing.index == response.index) {
      fail("one column is chosen for two quantities");
    }
    refuse_rows_above();
    return layout_;
  }

 private:
  [[nodiscard]] Fields fields(std::size_t line) const {
    return formats::split_fields(lines_[line].text, layout_.delimiter);
  }

  [[nodiscard]] bool is_row(std::size_t line) const {
    return !lines_[line].comment && formats::holds_numbers(fields(line), kMeasuredColumns);
  }

  /// A line read as the header of rows with `width` fields.
  [[nodiscard]] Fields titles(std::size_t line, std::size_t width) const {
    Fields found = fields(line);
    // A header behind a comment mark is often spaced by hand, whatever divides the data.
    for (const char other : {',', ';', '\t', formats::kBlanks}) {
      if (found.size() < kMeasuredColumns) found = formats::split_fields(lines_[line].text, other);
    }
    if (found.size() > width && lines_[line].comment && found[0].empty())
      found.erase(found.begin());
    while (found.size() > width && found.back().empty()) found.pop_back();
    return found.size() > width ? join_heading_words(found) : found;
  }

  /// How much a line looks like the header. Known names count most, then the right width.
  [[nodiscard]] int likeness(std::size_t line, std::size_t width) const {
    const Fields header = titles(line, width);
    if (header.size() < kMeasuredColumns || is_row_of_units(header)) return 0;
    const auto named = std::ranges::count_if(kMeasurands, [&](Measurand measurand) {
      const std::string& chosen = choice_.columns.at(static_cast<std::size_t>(measurand));
      return !candidates(header, measurand, column_number(chosen) ? "" : chosen).empty();
    });
    const bool fits = header.size() == width && !formats::holds_numbers(header, 1);
    return 2 * static_cast<int>(named) + static_cast<int>(fits);
  }

  void find_header() {
    std::size_t first = 0;
    while (!is_row(first)) ++first;
    layout_.first_row = first;
    layout_.width = fields(first).size();
    int best = 1;
    for (std::size_t line = 0; line < first; ++line) {
      if (const int score = likeness(line, layout_.width); score >= best) {
        best = score;
        layout_.header = lines_[line];
        header_ = titles(line, layout_.width);
        layout_.first_row = line + 1;
      }
    }
    if (!layout_.header) return;
    layout_.width = header_.size();
    if (layout_.first_row < first && is_row_of_units(fields(layout_.first_row))) {
      units_ = titles(layout_.first_row++, layout_.width);
    }
  }

  /// What stands above the table is its title, unless it looks like a row with a faulty cell.
  void refuse_rows_above() const {
    for (std::size_t line = 0; line < layout_.first_row; ++line) {
      const Fields cells = fields(line);
      if (!lines_[line].comment && cells.size() == layout_.width &&
          formats::holds_numbers(cells, 2)) {
        throw formats::InputError(
            {path_, lines_[line].number},
            "this looks like a row with a faulty cell; mend it, or put # before it");
      }
    }
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw formats::InputError({path_, layout_.header.value_or(lines_[layout_.first_row]).number},
                              cause);
  }

  [[nodiscard]] std::size_t index_of(Measurand measurand, const std::string& chosen) const {
    if (const std::optional<std::size_t> index = column_number(chosen)) {
      if (*index < layout_.width) return *index;
      fail(fmt::format("there is no column {}; the table has {}", chosen, layout_.width));
    }
    if (!layout_.header) {
      fail(
          "no header names the columns; add one such as 'frequency [Hz], forcing [mm], response "
          "[mm]', or give options such as --columns 1,2,3 --units Hz,mm,mm");
    }
    const std::vector<std::size_t> found = candidates(header_, measurand, chosen);
    if (found.size() == 1) return found[0];
    const std::string what =
        chosen.empty() ? "the " + std::string(name(measurand)) : "'" + chosen + "'";
    if (found.empty()) {
      fail(
          fmt::format("none of the columns '{}' is {}; choose them by name or number with "
                      "--columns FREQUENCY,FORCING,RESPONSE",
                      fmt::join(header_, "', '"), what));
    }
    fail(
        fmt::format("column {} ('{}') and column {} ('{}') could both be {}; choose with --columns",
                    found[0] + 1, header_[found[0]], found[1] + 1, header_[found[1]], what));
  }

  void resolve(Measurand measurand) {
    const auto role = static_cast<std::size_t>(measurand);
    MeasurementLayout::Column& column = layout_.columns.at(role);
    column.index = index_of(measurand, choice_.columns.at(role));
    Heading heading(layout_.header ? header_[column.index] : "");
    if (heading.unit.empty() && column.index < units_.size()) heading.unit = units_[column.index];
    column.title = layout_.header ? "'" + heading.text + "'" : std::to_string(column.index + 1);

    const std::string& chosen = choice_.units.at(role);
    std::string symbol = chosen.empty() ? heading.unit : chosen;
    if (symbol.empty() && heading.is_symbol()) symbol = "scaled";
    const std::optional<Unit> unit = find_unit(symbol);
    if (!unit || !unit->suits(measurand)) {
      fail(fmt::format("column {} {}; give one of {} in the header or with --units", column.title,
                       symbol.empty() ? "has no unit, and could be physical or scaled"
                                      : fmt::format("is in '{}', which is no unit of {}", symbol,
                                                    name(measurand)),
                       list_units(measurand)));
    }
    if (const auto stated = find_unit(heading.unit); stated && stated->symbol != unit->symbol) {
      fail(fmt::format("column {} is in {}, but --units says {}", column.title, stated->symbol,
                       chosen));
    }
    column.unit = *unit;
    column.at_mass = heading.name == "i";
  }

  const std::vector<formats::TextLine>& lines_;
  const ColumnChoice& choice_;
  std::string path_;
  MeasurementLayout layout_;
  Fields header_;
  Fields units_;
};

}  // namespace

MeasurementLayout find_layout(const std::vector<formats::TextLine>& lines,
                              const ColumnChoice& choice, const std::string& path) {
  return LayoutFinder(lines, choice, path).find();
}

}  // namespace graze::beam
