#include <fmt/format.h>
#include <fmt/ranges.h>

#include "beam/built_in.hpp"
#include "beam/measurements/comparison_tables.hpp"
#include "beam/theory/parameters.hpp"
#include "command.hpp"
#include "experiment/comparison.hpp"
#include "experiment_options.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

constexpr int kChosenSections = 6;

std::vector<double> section_forcings(const study::Study& study) {
  const beam::BeamParameters at(*study.model);
  std::vector<double> forcings;
  for (std::int64_t section = 0; section < study.section_count(); ++section) {
    const std::vector<double> values = study.section_parameters(section);
    forcings.push_back(values[at.forcing] / values[at.sensor_ratio]);
  }
  return forcings;
}

int compare(const Arguments& arguments) {
  const parallel::RunOptions options = read_run_options(arguments);
  Experiment given(arguments);
  if (given.study().sections.empty()) {
    const auto forcings = experiment::typical_forcings(given.data.points, kChosenSections);
    given.amend({fmt::format("sections.I_l=[{}]", fmt::join(forcings, ", "))});
  }
  parallel::check_output(options);

  results::ResultSource source = beam::source_with_readings(given.file);
  std::string errors;
  std::vector<int> unmatched;
  given.match_on_ranks([&](const experiment::MatchAll& match_all) {
    const beam::Comparison comparison{
        given.study().name, section_forcings(given.study()), given.data,
        given.scales,       given.frequency_weight,          match_all({given.parameters()})};
    for (results::ExtraTable& table : beam::comparison_tables(comparison))
      source.tables.push_back(std::move(table));
    errors = beam::describe_errors(comparison);
    for (int i = 0; i < std::ssize(comparison.matches); ++i) {
      if (comparison.matches[i].branch == experiment::Branch::unmatched) unmatched.push_back(i);
    }
  });

  parallel::RunSummary summary = parallel::run_studies(given.file.studies, source, options);
  if (summary.status != parallel::RunStatus::stopped) {
    summary.text += errors + given.about_points(unmatched, kUnmatched);
    if (!unmatched.empty()) summary.status = parallel::RunStatus::doubtful;
  }
  return conclude(summary);
}

}  // namespace

Command compare_command() {
  return {"compare", "Compute a study, and measure how far measured points lie from it",
          result_options(experiment_options()), Runtime::resumable, compare};
}

}  // namespace graze::app
