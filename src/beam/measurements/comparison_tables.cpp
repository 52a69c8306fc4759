#include "beam/measurements/comparison_tables.hpp"

#include <fmt/format.h>

#include "experiment/comparison.hpp"

namespace graze::beam {
namespace {

using results::column_of;

using experiment::ErrorSummary;
using experiment::Match;
using experiment::Measurement;

std::vector<std::int64_t> sections_of(const Comparison& comparison) {
  return experiment::nearest_sections(comparison.data.points, comparison.section_forcings);
}

std::vector<ErrorSummary> errors_of(const Comparison& comparison) {
  return experiment::summarise_errors(comparison.matches, sections_of(comparison));
}

std::string branch_of(const ErrorSummary& row) {
  return std::string(row.branch ? name(*row.branch) : "all");
}

/// What a_l = 1 is in millimetres.
double sensor_mm(const MeasurementScales& scales) {
  return scales.units.value_or(Units{}).grazing_mm * scales.sensor_ratio;
}

template <class Row>
results::ExtraTable::Column scaled_column(std::string name, const std::vector<Row>& rows,
                                          double Row::*member, double unit) {
  return column_of(std::move(name), rows, [&](const Row& row) { return row.*member * unit; });
}

results::ExtraTable point_table(const Comparison& comparison) {
  const std::vector<Measurement>& points = comparison.data.points;
  const std::vector<Match>& matches = comparison.matches;
  results::ExtraTable table{
      "comparison",
      {{"study", std::vector(points.size(), comparison.study)},
       column_of("line", comparison.data.lines, [](std::int64_t line) { return line; }),
       {"section", sections_of(comparison)},
       column_of("branch", matches,
                 [](const Match& match) { return std::string(name(match.branch)); }),
       column_of("Omega", points, &Measurement::frequency),
       column_of("I_l", points, &Measurement::forcing),
       column_of("a_l", points, &Measurement::response),
       column_of("model_Omega", matches, &Match::frequency),
       column_of("model_a_l", matches, &Match::response),
       column_of("distance", matches, &Match::distance)}};
  if (const auto& units = comparison.scales.units) {
    const double forcing_mm = units->forcing_mm * comparison.scales.sensor_ratio;
    table.columns.insert(
        table.columns.end(),
        {scaled_column("frequency_hz", points, &Measurement::frequency, units->hertz),
         scaled_column("forcing_mm", points, &Measurement::forcing, forcing_mm),
         scaled_column("response_mm", points, &Measurement::response, sensor_mm(comparison.scales)),
         scaled_column("distance_mm", matches, &Match::distance, sensor_mm(comparison.scales))});
  }
  return table;
}

results::ExtraTable error_table(const Comparison& comparison) {
  const std::vector<ErrorSummary> rows = errors_of(comparison);
  const auto forcing = [&](const ErrorSummary& row) {
    return row.section ? comparison.section_forcings[*row.section] : Match::kMissing;
  };
  results::ExtraTable table{
      "comparison_errors",
      {{"study", std::vector(rows.size(), comparison.study)},
       column_of("section", rows, [](auto& row) { return row.section.value_or(-1); }),
       column_of("I_l", rows, forcing),
       column_of("branch", rows, branch_of),
       column_of("points", rows, &ErrorSummary::points),
       column_of("mean", rows, &ErrorSummary::mean),
       column_of("median", rows, &ErrorSummary::median),
       column_of("rms", rows, &ErrorSummary::rms),
       column_of("max", rows, &ErrorSummary::max)}};
  if (comparison.scales.units) {
    const double unit = sensor_mm(comparison.scales);
    table.columns.push_back(scaled_column("rms_mm", rows, &ErrorSummary::rms, unit));
    table.columns.push_back(scaled_column("max_mm", rows, &ErrorSummary::max, unit));
  }
  return table;
}

}  // namespace

std::vector<results::ExtraTable> comparison_tables(const Comparison& comparison) {
  const MeasurementFile& data = comparison.data;
  return {point_table(comparison),
          error_table(comparison),
          {"measurements",
           {{"file", std::vector{data.path}},
            {"synthetic", std::vector<std::int64_t>{data.synthetic ? 1 : 0}},
            {"points", std::vector<std::int64_t>{std::ssize(data.points)}},
            {"frequency_weight", std::vector{comparison.frequency_weight}}}}};
}

std::string describe_errors(const Comparison& comparison) {
  constexpr std::size_t kMostRows = 60;
  const bool physical = comparison.scales.units.has_value();
  const double unit = physical ? sensor_mm(comparison.scales) : 1;
  std::string text = fmt::format(
      "Distance from the {} points to the model, in {}:\n{:>8}  "
      "{:<10}{:>7}{:>11}{:>11}{:>11}{:>11}\n",
      comparison.data.synthetic ? "SYNTHETIC" : "measured", physical ? "mm" : "units of a_l", "I_l",
      "branch", "points", "mean", "median", "rms", "max");
  const std::vector<ErrorSummary> rows = errors_of(comparison);
  for (const ErrorSummary& row : rows) {
    if (row.section && (!row.branch || rows.size() > kMostRows)) continue;
    text += fmt::format(
        "{:>8}  {:<10}{:>7}{:>11.2e}{:>11.2e}{:>11.2e}{:>11.2e}\n",
        row.section ? fmt::format("{:.4g}", comparison.section_forcings[*row.section]) : "all",
        branch_of(row), row.points, row.mean * unit, row.median * unit, row.rms * unit,
        row.max * unit);
  }
  return text + "The tables `comparison` and `comparison_errors` have every point and section.\n";
}

}  // namespace graze::beam
