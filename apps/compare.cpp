#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "beam/built_in.hpp"
#include "beam/measurements/rig_columns.hpp"
#include "command.hpp"
#include "config/study_draft.hpp"
#include "experiment/comparison.hpp"
#include "experiment/comparison_tables.hpp"
#include "experiment/verdict.hpp"
#include "experiment_options.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

constexpr int kChosenValues = 6;
constexpr std::int64_t kMostChosenSections = 36;

/// Gives the study the values of the rows, for each of their settings that it has no sections in.
void choose_sections(Experiment& given) {
  const experiment::DataSet& data = given.data.set;
  std::vector<std::string> assignments;
  std::int64_t sections = given.study().section_count();
  for (std::size_t k = 0; k < data.quantities().settings.size(); ++k) {
    const experiment::Quantities::Setting& setting = data.quantities().settings[k];
    if (config::is_swept(given.study(), setting.parameter)) continue;
    const int count = sections * kChosenValues <= kMostChosenSections ? kChosenValues : 1;
    const std::vector<double> values = experiment::typical_values(data.points, k, count);
    sections *= std::ssize(values);
    if (values.size() > 1 || (given.data.sensor && given.study().sections.empty())) {
      assignments.push_back(fmt::format("sections.{}=[{}]", setting.name, fmt::join(values, ", ")));
    } else if (values[0] * setting.factor(given.parameters()) !=
               given.parameters()[setting.parameter]) {
      assignments.push_back(fmt::format("parameters.{}={}", setting.name, values[0]));
    }
  }
  if (!assignments.empty()) given.amend(assignments);
}

int compare(const Arguments& arguments) {
  const parallel::RunOptions options = read_run_options(arguments);
  Experiment given(arguments);
  choose_sections(given);
  parallel::check_output(options);

  results::ResultSource source = beam::source_with_readings(given.file);
  const experiment::DataSet& data = given.data.set;
  const auto& sensor = given.data.sensor;
  std::string report;
  bool complete = true;
  given.match_on_ranks([&](const experiment::MatchAll& match_all) {
    const experiment::Comparison comparison{
        given.study(), data,
        match_all(
            {.parameters = given.parameters(), .find_passed_folds = !data.sweeps.sweeps.empty()})};
    std::vector<results::ExtraTable> tables = comparison_tables(comparison, !sensor);
    if (sensor) beam::add_rig_columns(tables, *sensor);
    std::ranges::move(tables, std::back_inserter(source.tables));

    report = sensor && sensor->units ? describe_errors(comparison, "mm", beam::sensor_mm(*sensor))
                                     : describe_errors(comparison, given.unit(), 1);
    if (!sensor) report += judge_distances(data, comparison.matching).text;
    const experiment::Verdict unmatched = judge_unmatched(data, comparison.matching);
    report += judge_sweeps(data, comparison.matching).text + unmatched.text;
    complete = !unmatched.contradicted;
  });

  parallel::RunSummary summary = parallel::run_studies(given.file.studies, source, options);
  if (summary.status != parallel::RunStatus::stopped) {
    summary.text += report;
    if (!complete) summary.status = parallel::RunStatus::doubtful;
  }
  return conclude(summary);
}

}  // namespace

Command compare_command() {
  return {"compare", "Compute a study, and measure how far measured points lie from it",
          result_options(experiment_options()), Runtime::resumable, compare};
}

}  // namespace graze::app
