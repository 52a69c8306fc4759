#include "free_parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/study_draft.hpp"
#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"

namespace graze::app {
namespace {

using experiment::FreeParameter;

int fittable_parameter(const Experiment& given, const std::string& name,
                       const formats::Place& place) {
  const model::Model& model = *given.file.model;
  const std::optional<int> parameter = config::parameter_called(model, name);
  const auto refuse = [&](const std::string& cause) { throw formats::InputError(place, cause); };
  if (!parameter) {
    std::vector<std::string> known;
    for (const model::Parameter& declared : model.parameters) known.push_back(declared.name);
    throw formats::InputError(
        place, fmt::format("unknown parameter '{}'{}", name, formats::did_you_mean(name, known)));
  }
  if (parameter == given.study().vary.parameter) refuse(name + " comes from the measurements");
  if (std::ranges::count(given.data.set.quantities().settings, *parameter,
                         &experiment::Quantities::Setting::parameter) > 0) {
    refuse(name + " comes from the measurements" +
           (given.data.sensor ? ""
                              : fmt::format("; 'columns: {{{}: none}}' ignores its column", name)));
  }
  if (config::is_swept(given.study(), *parameter))
    refuse(name + " is under 'sections'; put it under 'parameters'");
  if (std::isinf(given.parameters()[*parameter]))
    refuse(name + " needs a finite value to start from");
  if (name == "sensor_ratio" && given.data.needs_sensor_ratio) {
    refuse(
        "sensor_ratio scales these measurements; it can be fitted only to I_l and a_l themselves");
  }
  return *parameter;
}

/// Narrows the bounds to "low:high", of which either may be left out.
void read_bounds(const std::string& text, const formats::Place& place,
                 experiment::Unknown& unknown) {
  const std::vector<std::string> ends = formats::split_fields(text, ':');
  const auto end = [&](std::size_t side, double otherwise) {
    const auto value = ends.size() != 2     ? std::nullopt
                       : ends[side].empty() ? otherwise
                                            : formats::parse_number(ends[side]);
    if (!value)
      throw formats::InputError(place, "write bounds as in alpha=4:8, alpha=4: or alpha=:8");
    return *value;
  };
  unknown.low = std::max(unknown.low, end(0, unknown.low));
  unknown.high = std::min(unknown.high, end(1, unknown.high));
  if (unknown.low >= unknown.high) throw formats::InputError(place, "the bounds leave no room");
  unknown.value = std::clamp(unknown.value, unknown.low, unknown.high);
}

}  // namespace

std::vector<FreeParameter> read_free(const std::string& list, const Experiment& given) {
  std::vector<FreeParameter> free;
  for (const std::string& item : comma_separated(list)) {
    const formats::Place place{"--free " + item};
    const std::size_t equals = item.find('=');
    const int parameter = fittable_parameter(given, item.substr(0, equals), place);
    if (std::ranges::count(free, parameter, &FreeParameter::parameter) > 0) {
      throw formats::InputError(place, "it is listed twice");
    }
    free.push_back(
        experiment::free_parameter(*given.file.model, parameter, given.parameters()[parameter]));
    if (equals != std::string::npos)
      read_bounds(item.substr(equals + 1), place, free.back().unknown);
  }
  if (given.data.set.points.size() <= free.size()) {
    throw formats::InputError({given.data.set.files[0].path},
                              "a fit needs more points than free parameters");
  }
  return free;
}

}  // namespace graze::app
