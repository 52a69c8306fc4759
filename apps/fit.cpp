#include "experiment/fitting/fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <utility>

#include "command.hpp"
#include "config/study_draft.hpp"
#include "experiment/verdict.hpp"
#include "experiment_options.hpp"
#include "formats/input_error.hpp"
#include "free_parameters.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

using experiment::FreeParameter;

constexpr int kOutliersInARow = 5;

/// Before the work, so that none is lost.
void check_fit_output(const Arguments& arguments, const std::filesystem::path& path) {
  refuse_to_replace_input(arguments, path.string());
  const bool exists = access(path.c_str(), F_OK) == 0;
  if (exists && !arguments.has("--force")) {
    throw formats::InputError({path.string()}, "it exists; --force replaces it");
  }
  if (exists && std::filesystem::is_directory(path))
    throw formats::InputError({path.string()}, "this is a folder");
  if (access((exists ? path : std::filesystem::absolute(path).parent_path()).c_str(), W_OK) != 0) {
    throw formats::InputError({path.string()},
                              fmt::format("cannot be written: {}", std::strerror(errno)));
  }
}

void write_study(const std::optional<std::string>& path, const std::string& text) {
  if (path && std::ofstream(*path) << text << std::flush) return;
  std::cout << text << std::flush;
  if (path) throw std::runtime_error(*path + " cannot be written; the study is on standard output");
}

experiment::Fit best_fit(const Experiment& given, const std::vector<FreeParameter>& free,
                         const experiment::MatchAll& match_all) {
  const experiment::DataSet& data = given.data.set;
  int evaluations = 0;
  const auto attempt = [&](const std::vector<FreeParameter>& start, bool use_jumps) {
    experiment::Fit found = experiment::fit(given.study(), data, start, match_all, use_jumps);
    found.evaluations = evaluations += found.evaluations;
    return found;
  };
  const auto meets_jumps = [&](const experiment::Fit& found) {
    const auto agrees = [&](const experiment::Jump& jump, const experiment::Ending& ending) {
      return agreement_of(data, jump, ending) != experiment::Agreement::contradicts;
    };
    return std::ranges::equal(data.sweeps.jumps, found.matching.endings, agrees);
  };
  // The beam's lower branch determines its damping, so its jumps join in only if they object.
  const bool is_beam = given.data.sensor.has_value();
  experiment::Fit first = attempt(free, !is_beam);
  if (meets_jumps(first)) return first;
  if (is_beam) return attempt(free, true);

  // From a poor start a branch may end at another bifurcation than the sweep's, which then pulls
  // the wrong way. The points alone can lead past that.
  experiment::Fit second = attempt(experiment::starting_at(attempt(free, false), free), true);
  if (meets_jumps(second)) return second;
  first.evaluations = evaluations;
  return first;
}

std::string describe_files(const experiment::DataSet& data, const experiment::Matching& matching) {
  std::string text;
  auto first = matching.points.begin();
  for (const experiment::DataSet::File& file : data.files) {
    text += fmt::format("  In {} it is {:.2g}.\n", file.path,
                        experiment::median_distance({{first, first + file.points}, {}}));
    first += file.points;
  }
  return text;
}

/// Whether so many of these rising indices are consecutive.
bool has_run(const std::vector<int>& indices, int length) {
  for (std::size_t end = length; end <= indices.size(); ++end) {
    if (indices[end - 1] - indices[end - length] < length) return true;
  }
  return false;
}

std::string describe_fit(const Experiment& given, const std::vector<FreeParameter>& free,
                         const experiment::Fit& summary) {
  const experiment::DataSet& data = given.data.set;
  std::vector<std::string> paths;
  for (const experiment::DataSet::File& file : data.files) paths.push_back(file.path);
  std::string text = fmt::format(
      "Fit of '{}' to {} {} points of {}, in {} evaluations:\n{:<12} {:>12} {:>12} {:>15}\n",
      given.study().name, data.points.size(), data.synthetic() ? "SYNTHETIC" : "measured",
      fmt::join(paths, ", "), summary.evaluations, "parameter", "start", "value", "standard error");
  for (std::size_t k = 0; k < free.size(); ++k) {
    const experiment::Estimate& estimate = summary.estimates[k];
    text += fmt::format(
        "{:<12} {:>12.6g} {:>12.6g} {:>15}{}\n",
        given.file.model->parameters[free[k].parameter].name, free[k].unknown.value, estimate.value,
        estimate.determined ? fmt::format("{:.2g}", estimate.standard_error) : "undetermined",
        estimate.at_bound ? "  at a bound" : "");
  }
  if (!std::ranges::all_of(summary.estimates, &experiment::Estimate::determined)) {
    text +=
        "The data cannot tell an undetermined value from a very different one. Do not rely on "
        "it.\n";
  }
  if (const double distance = median_distance(summary.matching); !std::isnan(distance))
    text += fmt::format("The median distance is {:.2g}, in {}.\n", distance, given.unit());
  if (data.files.size() > 1) text += describe_files(data, summary.matching);
  if (!std::isnan(summary.distance_with_jumps)) {
    text += fmt::format(
        "This fit is to the points alone. Heeding the jumps made that distance {:.2g}.\n",
        summary.distance_with_jumps);
  }
  text += data.about_points(summary.outliers, "lie far off, and had little weight.");
  if (has_run(summary.outliers, kOutliersInARow))
    text += "Many of those are in a row, which is no noise: the model misses that part.\n";
  if (!summary.converged)
    text += "The fit DID NOT CONVERGE. Start it again from this study, or free fewer parameters.\n";
  return text;
}

std::vector<experiment::Verdict> verdicts_on(const Experiment& given,
                                             const std::vector<FreeParameter>& free,
                                             const experiment::Fit& summary) {
  const experiment::DataSet& data = given.data.set;
  const experiment::Matching& matching = summary.matching;
  std::vector<experiment::Verdict> all = {
      judge_scatter(data, matching), judge_sweeps(data, matching), judge_unmatched(data, matching)};
  if (given.data.sensor) return all;
  std::vector<double> fitted = given.parameters();
  for (std::size_t k = 0; k < free.size(); ++k)
    fitted[free[k].parameter] = summary.estimates[k].value;
  all.push_back(judge_distances(data, matching));
  all.push_back(judge_model(given.study(), data, matching, fitted));
  return all;
}

std::string as_comments(const std::string& text) {
  std::string comments;
  for (const char c : text) {
    if (comments.empty() || comments.back() == '\n') comments += "# ";
    comments += c == '\r' ? ' ' : c;
  }
  return comments;
}

int fit(const Arguments& arguments) {
  const std::optional<std::string> output = arguments.if_given("--output");
  const Experiment given(arguments);
  const std::vector<FreeParameter> free = read_free(arguments.one("--free"), given);
  auto status = parallel::RunStatus::complete;
  given.match_on_ranks([&](const experiment::MatchAll& match_all) {
    if (output) check_fit_output(arguments, *output);
    std::string last_line;
    const auto with_progress = [&](const experiment::Query& query) {
      std::string line = "trying";
      for (const int k : query.free) {
        line +=
            fmt::format(" {}={:.6g}", given.file.model->parameters[k].name, query.parameters[k]);
      }
      if (!query.free.empty() && std::exchange(last_line, line) != line)
        fmt::print(stderr, "{}\n", line);
      return match_all(query);
    };
    const experiment::DataSet& data = given.data.set;
    const experiment::Fit summary = best_fit(given, free, with_progress);
    std::string report = describe_fit(given, free, summary);
    if (!summary.converged) status = parallel::RunStatus::doubtful;
    for (const experiment::Verdict& verdict : verdicts_on(given, free, summary)) {
      report += verdict.text;
      if (verdict.contradicted) status = parallel::RunStatus::doubtful;
    }
    fmt::print(stderr, "{}", report);

    std::vector<std::string> assignments;
    for (std::size_t k = 0; k < free.size(); ++k) {
      assignments.push_back(fmt::format("parameters.{}={:.10g}",
                                        given.file.model->parameters[free[k].parameter].name,
                                        summary.estimates[k].value));
    }
    // The study is written for the conditions that were measured, where all rows share them.
    for (std::size_t k = 0; k < data.quantities().settings.size() && !given.data.sensor; ++k) {
      const experiment::Quantities::Setting& setting = data.quantities().settings[k];
      const double value = data.points[0].settings[k];
      const auto is_same = [&](const auto& point) { return point.settings[k] == value; };
      if (!config::is_swept(given.study(), setting.parameter) &&
          std::ranges::all_of(data.points, is_same))
        assignments.push_back(fmt::format("parameters.{}={}", setting.name, value));
    }
    Experiment fitted = given;
    fitted.amend(assignments);
    write_study(output,
                as_comments(report) +
                    config::resolved_in(fitted.file,
                                        std::filesystem::path(output.value_or("")).parent_path()));
  });
  return static_cast<int>(status);
}

}  // namespace

Command fit_command() {
  std::vector<Option> options = study_options();
  for (Option& option : experiment_options()) options.push_back(std::move(option));
  options.push_back(
      {"--free", "NAMES", "The parameters to fit, with any bounds: alpha=4:8,xi,beta=0:"});
  options.push_back({"-o,--output", "FITTED.yaml",
                     "Where to write the fitted study (default: standard output)",
                     Option::Kind::optional});
  options.push_back({"--force", "", "Replace that file", Option::Kind::flag});
  return {"fit", "Fit parameters to measured points, and write a study file with them", options,
          Runtime::ranks, fit};
}

}  // namespace graze::app
