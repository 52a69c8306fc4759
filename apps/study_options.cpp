#include "study_options.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdio>
#include <filesystem>

#include "beam/built_in.hpp"
#include "beam/theory/theory.hpp"
#include "config/structure/study_structure.hpp"
#include "formats/input_error.hpp"
#include "formats/yaml.hpp"
#include "parallel/modes.hpp"
#include "parallel/ranks/world.hpp"

namespace graze::app {
namespace {

std::optional<double> parse_seconds(std::string_view text) {
  static const std::map<char, double> units{{'s', 1}, {'m', 60}, {'h', 3600}, {'d', 86400}};
  const auto unit = text.empty() ? units.end() : units.find(text.back());
  if (unit != units.end()) text.remove_suffix(1);
  const std::optional<double> count = formats::parse_number(text);
  if (!count || *count < 0 || std::isinf(*count)) return std::nullopt;
  return *count * (unit != units.end() ? unit->second : 1);
}

void look_over(const config::StructureSource& structure, const Arguments& arguments) {
  if (arguments.values.contains("--output") && arguments.has("--output")) {
    for (const std::string& path : structure.files())
      refuse_to_replace_input({{{"MATRIX", {path}}}}, arguments.one("--output"));
  }
  if (structure.description().node.find("damping") == nullptr && parallel::world_rank() == 0) {
    fmt::print(stderr,
               "graze: warning: the structure has no damping at all, so its modes ring for ever "
               "unless the forces damp them. Add some, as in 'damping: {{modal: 0.01}}', or write "
               "'damping: none'\n");
  }
}

void warn_of_overdamping(const config::StudyFile& file) {
  const double ratio =
      file.structure->natural_modes(file.studies[0].parameters).at(0).damping_ratio;
  if (ratio >= 1 && std::isfinite(ratio))
    fmt::print(stderr,
               "graze: warning: the structure's first mode has {:.3g} times its critical damping; "
               "2 % is written 0.02\n",
               ratio);
}

}  // namespace

void refuse_to_replace_input(const Arguments& arguments, const std::string& output) {
  for (const auto& [name, values] : arguments.values) {
    std::error_code absent;
    if (!name.starts_with('-') && !values.empty() &&
        std::filesystem::equivalent(values.front(), output, absent)) {
      throw formats::InputError({output}, "this is an input; give the result another name");
    }
  }
}

std::vector<Option> study_options() {
  return {{"STUDY", "", "The study file"},
          {"--set", "KEY=VALUE",
           "Override a value: xi=0.05, tolerance=1e-6 or studies.NAME.vary.Omega=[1,2]",
           Option::Kind::repeated}};
}

config::StudyFile read_study(const Arguments& arguments) {
  config::StudyFile file =
      config::read_study_file(arguments.one("STUDY"), beam::built_in(), arguments.all("--set"),
                              parallel::bytes_from_first_rank);
  if (file.structure) {
    look_over(*file.structure->source(), arguments);
    const std::string modes = parallel::settle_modes(file);
    if (parallel::world_rank() == 0) {
      fmt::print(stderr, "{}\n", modes);
      warn_of_overdamping(file);
    }
  }
  if (const auto rig = beam::rig_of(file); rig && parallel::world_rank() == 0) warn_of_rig(*rig);
  return file;
}

void warn_of_rig(const beam::Rig& rig) {
  for (const std::string& warning : beam::warnings(rig)) {
    fmt::print(stderr, "graze: warning: {}\n", warning);
  }
}

std::optional<double> number_option(const Arguments& arguments, const std::string& name,
                                    double lowest, double highest) {
  const std::optional<std::string> text = arguments.if_given(name);
  if (!text) return std::nullopt;
  const std::optional<double> value = formats::parse_number(*text);
  if (value && *value >= lowest && *value <= highest) return value;
  throw formats::InputError({name + " " + *text},
                            fmt::format("give a number from {:g} to {:g}", lowest, highest));
}

std::vector<Option> result_options(const std::vector<Option>& more) {
  std::vector<Option> options = study_options();
  options.insert(options.end(), more.begin(), more.end());
  options.push_back({"-o,--output", "RESULT.h5", "Where to write the result"});
  options.push_back({"--force", "", "Replace a finished result, or another study's checkpoint",
                     Option::Kind::flag});
  options.push_back({"--max-time", "TIME",
                     "Stop after this long: 90 (seconds), 30m, 12h or 2d. The same command resumes",
                     Option::Kind::optional});
  return options;
}

parallel::RunOptions read_run_options(const Arguments& arguments) {
  parallel::RunOptions options{arguments.one("--output"), arguments.has("--force")};
  refuse_to_replace_input(arguments, options.output);
  if (const auto text = arguments.if_given("--max-time")) {
    options.max_seconds = parse_seconds(*text);
    if (!options.max_seconds) {
      throw formats::InputError({"--max-time " + *text}, "write a time such as 90, 30m, 12h or 2d");
    }
  }
  return options;
}

int conclude(const parallel::RunSummary& summary) {
  std::fputs(summary.text.c_str(), stderr);
  return static_cast<int>(summary.status);
}

}  // namespace graze::app
