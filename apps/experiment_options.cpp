#include "experiment_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "beam/built_in.hpp"
#include "beam/measurements/sensor.hpp"
#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"
#include "parallel/ranks/shared_jobs.hpp"
#include "parallel/ranks/world.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

/// The name of a parameter in which the sections differ, other than those `given`; or nothing.
std::string other_axis(const study::Study& study,
                       const std::vector<experiment::Quantities::Setting>& given) {
  for (const study::Axis& axis : study.sections) {
    if (axis.values.size() > 1 &&
        std::ranges::count(given, axis.parameter, &experiment::Quantities::Setting::parameter) == 0)
      return study.model->parameters[axis.parameter].name;
  }
  return "";
}

/// Why a study cannot be set against any measurements; empty if it can.
std::string obstacle(const config::StudyFile& file, std::size_t study) {
  if (!reads_sensor(file, study)) return "";
  const std::string name =
      other_axis(file.studies[study], beam::Sensor(*file.model).quantities.settings);
  return name.empty()
             ? ""
             : fmt::format("its sections differ in {}, and may differ in the forcing only", name);
}

std::size_t choose_study(const config::StudyFile& file, const std::optional<std::string>& wanted) {
  std::vector<std::string> all;
  std::vector<std::string> usable;
  for (const study::Study& study : file.studies) all.push_back(study.name);
  // Those that name their columns or suit the beam's sensor go before the others.
  for (const bool any : {false, true}) {
    for (std::size_t k = 0; k < all.size(); ++k) {
      const bool meant = reads_sensor(file, k) || !file.role_names[k].columns.children.empty();
      if ((any || meant) && obstacle(file, k).empty()) usable.push_back(all[k]);
    }
    if (!usable.empty()) break;
  }
  if (!wanted && usable.size() > 1) {
    throw formats::InputError(
        {file.path}, fmt::format("choose a study with --study: {}", fmt::join(usable, ", ")));
  }
  const std::string name = wanted.value_or(usable.empty() ? all[0] : usable[0]);
  const auto index = static_cast<std::size_t>(std::ranges::find(all, name) - all.begin());
  if (index == all.size()) {
    throw formats::InputError({file.path}, fmt::format("there is no study '{}'{}", name,
                                                       formats::did_you_mean(name, all)));
  }
  if (const std::string cause = obstacle(file, index); !cause.empty()) {
    throw formats::InputError(
        {file.path},
        fmt::format("the study '{}' cannot be set against measurements: {}", name, cause));
  }
  return index;
}

/// --columns NAME=COLUMN,... as assignments.
std::vector<std::string> chosen_columns(const Arguments& arguments) {
  std::vector<std::string> assignments;
  for (const std::string& item : comma_separated(arguments.if_given("--columns").value_or(""))) {
    const std::size_t equals = item.find('=');
    if (equals == std::string::npos) continue;
    std::string quoted;
    for (const char c : formats::trimmed(std::string_view(item).substr(equals + 1)))
      quoted.append(c == '\'' ? 2 : 1, c);
    assignments.push_back(fmt::format("columns.{}='{}'", item.substr(0, equals), quoted));
  }
  return assignments;
}

}  // namespace

std::vector<Option> experiment_options() {
  using enum Option::Kind;
  return {
      {"DATA", "",
       "The measurement files. FILE:NAME=VALUE gives a parameter for all the rows of one", several},
      {"--study", "NAME", "The study to use, where the file has several", optional},
      {"--columns", "COLUMNS",
       "By heading or number: NAME=COLUMN,... or, for the beam, FREQUENCY,FORCING,RESPONSE",
       optional},
      {"--units", "UNITS",
       "Where the header has none: NAME=UNIT,... or, for the beam, Hz,mm,mm or scaled", optional},
      {"--frequency-weight", "W",
       fmt::format("What an error in the varied parameter counts against one in a response "
                   "(default {:g}, and {:g} for the beam's a_l)",
                   experiment::kDefaultVariedWeight, beam::kDefaultFrequencyWeight),
       optional},
      {"--skip-missing", "", "Leave out the rows that have NaN or an empty cell", flag},
      {"--no-jumps", "", "Do not take the rows as sweeps, whose jumps show where folds lie", flag}};
}

Experiment::Experiment(const Arguments& arguments)
    : file(read_study(arguments)),
      study_index(choose_study(file, arguments.if_given("--study"))),
      data(read(arguments)) {
  if (parallel::world_rank() == 0) fmt::print(stderr, "{}", data.set.account);
}

ExperimentData Experiment::read(const Arguments& arguments) {
  const std::string output = arguments.if_given("--output").value_or("");
  for (const experiment::DataSource& source : data_sources(arguments))
    refuse_to_replace_input({{{"DATA", {source.path}}}}, output);
  if (const auto assignments = chosen_columns(arguments); !assignments.empty()) amend(assignments);
  ExperimentData found = read_data(arguments, file, study_index);
  if (const auto name = other_axis(study(), found.set.quantities().settings); !name.empty()) {
    throw formats::InputError(
        {file.path},
        fmt::format("the sections of '{0}' differ in {1}, which the measurements do not "
                    "give; name its column under 'columns', or write {2}:{1}=VALUE",
                    study().name, name, found.set.files[0].path));
  }
  return found;
}

void Experiment::amend(const std::vector<std::string>& assignments) {
  std::vector<std::string> overrides;
  overrides.reserve(assignments.size());
  for (const std::string& assignment : assignments) {
    overrides.push_back(fmt::format("studies.{}.{}", study().name, assignment));
  }
  file = config::amended(file, overrides);
}

void Experiment::match_on_ranks(
    const std::function<void(const experiment::MatchAll&)>& lead) const {
  const experiment::Matcher matcher(study(), data.set);
  parallel::share_jobs(
      matcher.job_count(),
      [&](std::span<const double> request, int job) { return matcher.run_job(request, job); },
      [&](const parallel::RunJobs& run_jobs) {
        lead([&](const experiment::Query& query) { return matcher.match(query, run_jobs); });
      });
}

}  // namespace graze::app
