#include "experiment/comparison_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "experiment/comparison.hpp"
#include "experiment/verdict.hpp"

namespace graze::experiment {
namespace {

using results::column_of;
using results::ExtraTable;

/// A quantity that is named like one of the tables' own columns gets a prefix.
std::string title_of(const std::string& name, const char* prefix = "parameter.") {
  constexpr std::array kOwn = {"row",    "study",  "line", "section", "branch",   "distance",
                               "file",   "points", "mean", "median",  "rms",      "max",
                               "before", "after",  "kind", "model",   "agreement"};
  return std::ranges::count(kOwn, name) > 0 || name.starts_with("model_") ? prefix + name : name;
}

std::vector<std::int64_t> sections_of(const Comparison& comparison) {
  return nearest_sections(comparison.data.points, comparison.data.quantities(), comparison.study);
}

std::string branch_of(const ErrorSummary& row) {
  return std::string(row.branch ? name(*row.branch) : "all");
}

double setting_of(const study::Study& study, const Quantities::Setting& setting,
                  const ErrorSummary& row) {
  if (!row.section) return kMissing;
  const std::vector<double> parameters = study.section_parameters(*row.section);
  return parameters[setting.parameter] / setting.factor(parameters);
}

ExtraTable point_table(const Comparison& comparison, bool file_column) {
  const DataSet& data = comparison.data;
  const Quantities& names = data.quantities();
  const std::vector<Match>& matches = comparison.matching.points;
  ExtraTable table{
      "comparison",
      {{"study", std::vector(matches.size(), comparison.study.name)},
       column_of("line", data.origins, [](auto& origin) { return std::int64_t{origin.line}; }),
       {"section", sections_of(comparison)},
       column_of("branch", matches, [](auto& match) { return std::string(name(match.branch)); }),
       column_of(title_of(names.varied), data.points, &Measurement::varied)}};
  auto& columns = table.columns;
  for (std::size_t k = 0; k < names.settings.size(); ++k) {
    columns.push_back(column_of(title_of(names.settings[k].name), data.points,
                                [&](auto& point) { return point.settings[k]; }));
  }
  for (std::size_t k = 0; k < names.responses.size(); ++k) {
    columns.push_back(column_of(title_of(names.responses[k].name, "output."), data.points,
                                [&](auto& point) { return point.responses[k]; }));
  }
  columns.push_back(column_of("model_" + names.varied, matches, &Match::varied));
  for (std::size_t k = 0; k < names.responses.size(); ++k) {
    columns.push_back(column_of("model_" + names.responses[k].name, matches,
                                [&](auto& match) { return match.responses[k]; }));
  }
  columns.push_back(column_of("distance", matches, &Match::distance));
  if (file_column || data.files.size() > 1) {
    columns.push_back(column_of("file", data.origins,
                                [&](auto& origin) { return data.files[origin.file].path; }));
  }
  return table;
}

ExtraTable error_table(const Comparison& comparison) {
  const std::vector<ErrorSummary> rows =
      summarise_errors(comparison.matching.points, sections_of(comparison));
  ExtraTable table{
      "comparison_errors",
      {{"study", std::vector(rows.size(), comparison.study.name)},
       column_of("section", rows, [](auto& row) { return row.section.value_or(-1); })}};
  for (const Quantities::Setting& setting : comparison.data.quantities().settings) {
    table.columns.push_back(column_of(title_of(setting.name), rows, [&](auto& row) {
      return setting_of(comparison.study, setting, row);
    }));
  }
  table.columns.insert(
      table.columns.end(),
      {column_of("branch", rows, branch_of), column_of("points", rows, &ErrorSummary::points),
       column_of("mean", rows, &ErrorSummary::mean),
       column_of("median", rows, &ErrorSummary::median), column_of("rms", rows, &ErrorSummary::rms),
       column_of("max", rows, &ErrorSummary::max)});
  return table;
}

ExtraTable file_table(const DataSet& data) {
  return {"measurements",
          {column_of("file", data.files, &DataSet::File::path),
           column_of("synthetic", data.files, [](auto& f) { return std::int64_t{f.synthetic}; }),
           column_of("points", data.files, [](auto& f) { return std::int64_t{f.points}; }),
           {"frequency_weight", std::vector(data.files.size(), data.varied_weight)}}};
}

ExtraTable jump_table(const Comparison& comparison) {
  const DataSet& data = comparison.data;
  const std::vector<Jump>& jumps = data.sweeps.jumps;
  const std::vector<Ending>& endings = comparison.matching.endings;
  const std::vector<std::int64_t> sections = sections_of(comparison);
  return {
      "jumps",
      {{"study", std::vector(jumps.size(), comparison.study.name)},
       column_of("file", jumps,
                 [&](auto& j) { return data.files[data.origins[j.before].file].path; }),
       column_of("line", jumps, [&](auto& j) { return std::int64_t{data.origins[j.before].line}; }),
       column_of("section", jumps, [&](auto& j) { return sections[j.before]; }),
       column_of("before", jumps, [&](auto& j) { return data.points[j.before].varied; }),
       column_of("after", jumps, [&](auto& j) { return data.points[j.after].varied; }),
       column_of("kind", endings,
                 [](auto& end) { return std::string(end.kind ? name(*end.kind) : "none"); }),
       column_of("model", endings, &Ending::varied),
       column_of("agreement", jumps, [&](auto& j) {
         return std::string(name(agreement_of(data, j, endings[&j - jumps.data()])));
       })}};
}

}  // namespace

std::vector<ExtraTable> comparison_tables(const Comparison& comparison, bool file_column) {
  std::vector tables = {point_table(comparison, file_column), error_table(comparison),
                        file_table(comparison.data)};
  if (!comparison.data.sweeps.jumps.empty()) tables.push_back(jump_table(comparison));
  return tables;
}

std::string describe_errors(const Comparison& comparison, const std::string& unit, double factor) {
  constexpr std::size_t kMostRows = 60;
  const std::vector<Quantities::Setting>& settings = comparison.data.quantities().settings;
  const bool by_setting = settings.size() == 1;
  std::string text = fmt::format(
      "Distance from the {} points to the model, in {}:\n{:>8}  "
      "{:<10}{:>7}{:>11}{:>11}{:>11}{:>11}\n",
      comparison.data.synthetic() ? "SYNTHETIC" : "measured", unit,
      by_setting ? settings[0].name : "section", "branch", "points", "mean", "median", "rms",
      "max");
  const std::vector<ErrorSummary> rows =
      summarise_errors(comparison.matching.points, sections_of(comparison));
  for (const ErrorSummary& row : rows) {
    if (row.section && (!row.branch || rows.size() > kMostRows)) continue;
    const std::string label =
        !row.section ? "all"
        : by_setting ? fmt::format("{:.4g}", setting_of(comparison.study, settings[0], row))
                     : std::to_string(*row.section);
    text += fmt::format("{:>8}  {:<10}{:>7}{:>11.2e}{:>11.2e}{:>11.2e}{:>11.2e}\n", label,
                        branch_of(row), row.points, row.mean * factor, row.median * factor,
                        row.rms * factor, row.max * factor);
  }
  return text + "The tables `comparison` and `comparison_errors` have every point and section.\n";
}

}  // namespace graze::experiment
