#include "experiment_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "beam/built_in.hpp"
#include "beam/measurements/sensor.hpp"
#include "beam/theory/parameters.hpp"
#include "experiment/matcher.hpp"
#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"
#include "parallel/ranks/shared_jobs.hpp"
#include "parallel/ranks/world.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

/// Why a study cannot be set against measurements; empty if it can.
std::string obstacle(const study::Study& study) {
  if (!beam::is_beam(*study.model)) return "its model is not impacting_beam";
  const beam::BeamParameters at(*study.model);
  if (study.vary.parameter != at.frequency) return "it does not vary Omega";
  for (const study::Axis& axis : study.sections) {
    if (axis.parameter != at.forcing && axis.values.size() > 1) {
      return fmt::format("its sections differ in {}, and may differ in the forcing only",
                         study.model->parameters[axis.parameter].name);
    }
  }
  return "";
}

std::size_t choose_study(const config::StudyFile& file, const std::optional<std::string>& wanted) {
  std::vector<std::string> all;
  std::vector<std::string> usable;
  for (const study::Study& study : file.studies) {
    all.push_back(study.name);
    if (obstacle(study).empty()) usable.push_back(study.name);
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
  if (const std::string cause = obstacle(file.studies[index]); !cause.empty()) {
    throw formats::InputError(
        {file.path},
        fmt::format("the study '{}' cannot be set against measurements: {}", name, cause));
  }
  return index;
}

std::array<std::string, 3> for_each_column(const Arguments& arguments, const std::string& option) {
  const std::optional<std::string> text = arguments.if_given(option);
  if (!text) return {};
  if (option == "--units" && *text == "scaled") return {*text, *text, *text};
  const std::vector<std::string> parts = comma_separated(*text);
  if (parts.size() != 3) {
    throw formats::InputError(
        {option + " " + *text},
        "give three, for the frequency, the forcing and the response, with commas between them");
  }
  return {parts[0], parts[1], parts[2]};
}

}  // namespace

std::vector<std::string> comma_separated(const std::string& text) {
  return formats::split_fields(text, ',');
}

std::vector<Option> experiment_options() {
  constexpr auto kOptional = Option::Kind::optional;
  return {
      {"DATA", "", "The measurements: frequency, forcing amplitude and response amplitude"},
      {"--study", "NAME", "The study to use, where the file has several", kOptional},
      {"--columns", "F,A,R", "The frequency, forcing and response columns, by name or number",
       kOptional},
      {"--units", "F,A,R", "Their units, where the header has none: Hz,mm,mm or scaled", kOptional},
      {"--frequency-weight", "W",
       fmt::format("What an error in Omega counts against one in a_l (default {:g})",
                   experiment::kDefaultFrequencyWeight),
       kOptional}};
}

Experiment::Experiment(const Arguments& arguments)
    : file(read_study(arguments)),
      study_index(choose_study(file, arguments.if_given("--study"))),
      frequency_weight(number_option(arguments, "--frequency-weight", 0.1, 100)
                           .value_or(experiment::kDefaultFrequencyWeight)),
      scales{parameters()[beam::BeamParameters(*file.model).sensor_ratio],
             beam::Readout(beam::rig_of(file)).units()},
      data(beam::read_measurement_file(
          arguments.one("DATA"),
          {for_each_column(arguments, "--columns"), for_each_column(arguments, "--units")},
          scales)) {
  if (parallel::world_rank() == 0) fmt::print(stderr, "{}", data.account);
}

void Experiment::amend(const std::vector<std::string>& assignments) {
  std::vector<std::string> overrides = file.overrides;
  for (const std::string& assignment : assignments) {
    overrides.push_back(fmt::format("studies.{}.{}", study().name, assignment));
  }
  file = config::parse_study_file(file.given, file.path, beam::built_in(), overrides);
}

void Experiment::match_on_ranks(
    const std::function<void(const experiment::MatchAll&)>& lead) const {
  const experiment::Matcher matcher(study(),
                                    std::make_shared<beam::Sensor>(*file.model, beam::rig_of(file)),
                                    data.points, frequency_weight);
  parallel::share_jobs(
      matcher.job_count(),
      [&](std::span<const double> request, int job) { return matcher.run_job(request, job); },
      [&](const parallel::RunJobs& run_jobs) {
        lead([&](const experiment::Query& query) { return matcher.match(query, run_jobs); });
      });
}

std::string Experiment::about_points(const std::vector<int>& points,
                                     const std::string& predicate) const {
  constexpr std::size_t kMostLines = 12;
  if (points.empty()) return "";
  std::vector<int> lines;
  for (const int point : points) {
    if (lines.size() < kMostLines) lines.push_back(data.lines[point]);
  }
  return fmt::format("{} of {} points (line{} {}{}) {}\n", points.size(), data.points.size(),
                     points.size() > 1 ? "s" : "", fmt::join(lines, ", "),
                     points.size() > lines.size() ? ", ..." : "", predicate);
}

}  // namespace graze::app
