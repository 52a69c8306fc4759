#include "simulate_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "config/numbers.hpp"
#include "config/study_draft.hpp"
#include "formats/delimited_text.hpp"
#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"
#include "model/barrier_checks.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

constexpr int kUsualPeriods = 100;
constexpr int kUsualSamples = 64;
constexpr int kUsualSteps = 100;
constexpr double kMostPeriods = 1e9;

[[noreturn]] void refuse(const Arguments& arguments, const std::string& name,
                         const std::string& cause) {
  throw formats::InputError({name + " " + fmt::format("{}", fmt::join(arguments.all(name), " "))},
                            cause);
}

std::int64_t whole_option(const Arguments& arguments, const std::string& name, double usual,
                          double lowest, double highest) {
  const double value = number_option(arguments, name, lowest, highest).value_or(usual);
  if (value != std::round(value)) refuse(arguments, name, "give a whole number");
  return static_cast<std::int64_t>(value);
}

int chosen_study(const Arguments& arguments, const config::StudyFile& file) {
  std::vector<std::string> names;
  for (const study::Study& study : file.studies) names.push_back(study.name);
  const std::optional<std::string> name = arguments.if_given("--study");
  if (!name && names.size() > 1) {
    throw formats::InputError({file.path}, fmt::format("has several studies; choose one of {} with "
                                                       "--study",
                                                       fmt::join(names, ", ")));
  }
  const auto found = std::ranges::find(names, name.value_or(names[0]));
  if (found == names.end()) {
    refuse(arguments, "--study",
           fmt::format("there is no such study, only {}{}", fmt::join(names, ", "),
                       formats::did_you_mean(*name, names)));
  }
  return static_cast<int>(found - names.begin());
}

struct Assignment {
  std::string name;  // Empty if there is only a number.
  std::string value;
};

Assignment assignment_in(std::string_view text) {
  const std::size_t equals = text.find('=');
  return {std::string(equals == std::string::npos ? "" : formats::trimmed(text.substr(0, equals))),
          std::string(formats::trimmed(text.substr(equals + 1)))};
}

// As a study file would take it.
double number_in(const Arguments& arguments, const std::string& option, const Assignment& given,
                 const model::Model& model) {
  formats::YamlNode node = formats::yaml_scalar(given.name, given.value);
  try {
    return config::evaluated(std::move(node), &model).number();
  } catch (const formats::InputError& error) {
    refuse(arguments, option, error.what());
  }
}

// At the commas outside brackets.
std::vector<std::string> items_of(const std::string& list) {
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char c : list) {
    depth += int(c == '(') - int(c == ')');
    if (c == ',' && depth == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  if (items.back().empty()) items.pop_back();
  return items;
}

simulation::State initial_state(const Arguments& arguments, const study::Study& study) {
  const std::vector<std::string>& states = study.model->states;
  simulation::State state = study.start;
  state.resize(states.size());
  std::vector<bool> given(states.size());
  for (const std::string& list : arguments.all("--start")) {
    for (const std::string& item : items_of(list)) {
      const auto [name, value] = assignment_in(item);
      if (name.empty() || value.empty())
        refuse(arguments, "--start",
               fmt::format("write states and numbers, as in {}=0.5", states[0]));
      const std::size_t c = std::ranges::find(states, name) - states.begin();
      if (c == states.size()) {
        refuse(arguments, "--start",
               fmt::format("there is no state '{}', only {}", name, fmt::join(states, ", ")));
      }
      if (given[c]) refuse(arguments, "--start", fmt::format("'{}' is given twice", name));
      given[c] = true;
      state[c] = number_in(arguments, "--start", {name, value}, *study.model);
    }
  }
  return state;
}

// A bare number is in the name that the study's `vary` has.
double value_of_varied(const Arguments& arguments, const study::Study& study,
                       const config::StudyFile& file, const std::string& varied,
                       std::vector<double> parameters) {
  const model::Model& model = *study.model;
  auto [name, typed] = assignment_in(arguments.one("--at"));
  if (name.empty()) name = varied;
  const config::ScaledName* scaled = config::scaled_called(file.scaled_names, name);
  if (scaled != nullptr && !scaled->unit) refuse(arguments, "--at", scaled->objection);
  if (typed.empty() ||
      config::parameter_called(model, name, file.scaled_names) != study.vary.parameter) {
    refuse(arguments, "--at",
           fmt::format("write {}=NUMBER, for the parameter under 'vary'. --set gives any other",
                       varied));
  }
  double value = number_in(arguments, "--at", {name, typed}, model);
  if (scaled != nullptr) value /= scaled->unit.value();
  for (const model::Alias& alias : model.aliases) {
    if (alias.name == name) value *= parameters[alias.divisor];
  }
  const model::Parameter& declared = model.parameters[study.vary.parameter];
  if (value < declared.lowest || value > declared.highest ||
      (declared.lowest_excluded && value == declared.lowest)) {
    refuse(arguments, "--at",
           fmt::format("{} must be {}", declared.name,
                       config::describe_range(model, study.vary.parameter)));
  }
  parameters[study.vary.parameter] = value;
  if (const double frequency = simulation::frequency_at(model, parameters);
      !(frequency > 0) || std::isinf(frequency))
    refuse(arguments, "--at", "the forcing frequency must be finite and above 0");
  return value;
}

}  // namespace

std::vector<Option> simulate_options() {
  constexpr auto kOptional = Option::Kind::optional;
  std::vector<Option> options = study_options();
  options.insert(
      options.end(),
      {{"--at", "NAME=VALUE", "A time history at this value of the parameter under `vary`",
        kOptional},
       {"--sweep", "", "Instead, a slow sweep up through its window and down again",
        Option::Kind::flag},
       {"--study", "NAME", "Which study, if the file has several", kOptional},
       {"--section", "N", "Which of its sections, counted from 0, if it has several", kOptional},
       {"--start", "x=1,v=0", "The state at t = 0; by default the study's `start`, or zero",
        Option::Kind::repeated},
       {"--periods", "N",
        fmt::format("Forcing periods to record, or to stay at each step of a sweep ({})",
                    kUsualPeriods),
        kOptional},
       {"--skip", "N", "Periods before a history begins (0)", kOptional},
       {"--samples", "N",
        fmt::format("In each period of a history ({}); 1 gives a Poincare map", kUsualSamples),
        kOptional},
       {"--steps", "N", fmt::format("Of a sweep, in each direction ({})", kUsualSteps), kOptional},
       {"-o,--output", "FILE.csv", "Write here, and not to standard output", kOptional},
       {"--force", "", "Replace that file", Option::Kind::flag}});
  return options;
}

SimulationRequest read_request(const Arguments& arguments, const config::StudyFile& file) {
  SimulationRequest request;
  request.study = chosen_study(arguments, file);
  const study::Study& study = file.studies[request.study];
  const std::string& varied = file.role_names[request.study].vary;
  const bool sweep = arguments.has("--sweep");
  if (sweep == arguments.has("--at")) {
    throw formats::InputError(
        fmt::format("give either --at {}=VALUE for a time history, or --sweep", varied));
  }
  for (const std::string name : {"--skip", "--samples", "--steps"}) {
    if (arguments.has(name) && sweep != (name == "--steps"))
      refuse(arguments, name,
             sweep ? "this is for a time history, not for --sweep" : "this is for --sweep");
  }
  const auto sections = static_cast<double>(study.section_count());
  if (sections > 1 && !arguments.has("--section")) {
    throw formats::InputError(
        {file.path},
        fmt::format("the study '{}' has several sections; choose one from 0 to {} with "
                    "--section",
                    study.name, sections - 1));
  }
  request.parameters =
      study.section_parameters(whole_option(arguments, "--section", 0, 0, sections - 1));
  request.start = initial_state(arguments, study);
  if (!sweep) request.at = value_of_varied(arguments, study, file, varied, request.parameters);
  std::vector<double> at_start = request.parameters;
  at_start[study.vary.parameter] = request.at.value_or(study.vary.low);
  if (const auto fault = model::barrier_passed_by(*study.model, at_start, request.start))
    refuse(arguments, "--start", "this start " + fault->what);
  request.plan = {whole_option(arguments, "--skip", 0, 0, kMostPeriods),
                  whole_option(arguments, "--periods", kUsualPeriods, 1, kMostPeriods),
                  static_cast<int>(whole_option(arguments, "--samples", kUsualSamples, 1, 1e6))};
  request.steps = static_cast<int>(whole_option(arguments, "--steps", kUsualSteps, 1, 1e6));
  return request;
}

}  // namespace graze::app
