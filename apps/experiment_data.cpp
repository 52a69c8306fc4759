#include "experiment_data.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "beam/built_in.hpp"
#include "beam/measurements/sensor.hpp"
#include "experiment/data/named_columns.hpp"
#include "formats/input_error.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

constexpr std::array kSensorNames = {"Omega", "I_l", "a_l"};

experiment::DataSource source_of(const std::string& word) {
  const std::size_t colon = word.rfind(':');
  std::error_code absent;
  if (colon == std::string::npos || word.find('=', colon) == std::string::npos ||
      std::filesystem::exists(word, absent))
    return {word};
  experiment::DataSource source{word.substr(0, colon)};
  for (const std::string& item : comma_separated(word.substr(colon + 1))) {
    const std::vector<std::string> parts = formats::split_fields(item, '=');
    const double value = parts.size() == 2 ? formats::parse_number(parts[1]).value_or(NAN) : NAN;
    if (!std::isfinite(value))
      throw formats::InputError({word}, "write a file's values as in sweep.csv:force=0.5,gap=2");
    source.values.push_back({parts[0], value});
  }
  return source;
}

/// NAME=VALUE,NAME=VALUE; nothing if the option is not given, or has no names.
std::map<std::string, std::string> by_name(const Arguments& arguments, const std::string& option) {
  const std::string text = arguments.if_given(option).value_or("");
  std::map<std::string, std::string> values;
  if (text.find('=') == std::string::npos) return values;
  for (const std::string& item : comma_separated(text)) {
    const std::vector<std::string> parts = formats::split_fields(item, '=');
    if (parts.size() != 2 || !values.emplace(parts[0], parts[1]).second)
      throw formats::InputError({option + " " + text}, "write NAME=VALUE once for each name");
  }
  return values;
}

std::array<std::string, 3> for_each_column(const Arguments& arguments, const std::string& option) {
  const std::optional<std::string> text = arguments.if_given(option);
  if (!text || (option == "--columns" && text->find('=') != std::string::npos)) return {};
  if (option == "--units" && *text == "scaled") return {*text, *text, *text};
  const std::vector<std::string> parts = comma_separated(*text);
  if (parts.size() != 3 || text->find('=') != std::string::npos) {
    throw formats::InputError(
        {option + " " + *text},
        "give three, for the frequency, the forcing and the response, with commas between them");
  }
  return {parts[0], parts[1], parts[2]};
}

double weight_of(const Arguments& arguments, double otherwise) {
  return number_option(arguments, "--frequency-weight", 0.1, 100).value_or(otherwise);
}

beam::MeasurementScales scales_of(const config::StudyFile& file, const study::Study& study) {
  return {study.parameters[beam::BeamParameters(*file.model).sensor_ratio],
          beam::Readout(beam::rig_of(file)).units()};
}

ExperimentData read_sensor(const Arguments& arguments, const config::StudyFile& file,
                           std::size_t index) {
  const study::Study& study = file.studies[index];
  beam::ColumnChoice choice{for_each_column(arguments, "--columns"),
                            for_each_column(arguments, "--units"), arguments.has("--skip-missing")};
  for (const formats::YamlNode& entry : file.role_names[index].columns.children) {
    std::string& chosen =
        choice.columns.at(std::ranges::find(kSensorNames, entry.key) - kSensorNames.begin());
    if (chosen.empty()) chosen = entry.scalar;
  }
  const beam::MeasurementScales scales = scales_of(file, study);
  std::vector<experiment::MeasurementFile> files;
  bool needs_sensor_ratio = false;
  for (const experiment::DataSource& source : data_sources(arguments)) {
    const beam::SensorFile read = beam::parse_measurement_file(
        experiment::read_measurement_text(source.path), source, choice, scales);
    needs_sensor_ratio |= read.needs_sensor_ratio;
    files.push_back(read);
  }
  return {{std::make_shared<beam::Sensor>(*file.model, beam::rig_of(file)), files, study.vary,
           weight_of(arguments, beam::kDefaultFrequencyWeight), !arguments.has("--no-jumps")},
          scales,
          needs_sensor_ratio};
}

ExperimentData read_by_name(const Arguments& arguments, const config::StudyFile& file,
                            std::size_t index) {
  const study::Study& study = file.studies[index];
  for (const std::string option : {"--columns", "--units"}) {
    if (arguments.has(option) && by_name(arguments, option).empty()) {
      throw formats::InputError(
          {option + " " + arguments.one(option)},
          "for this study write NAME=VALUE,..., with the names of parameters and outputs");
    }
  }
  experiment::ColumnOptions options{file.role_names[index].columns, by_name(arguments, "--units"),
                                    arguments.has("--skip-missing")};
  bool needs_sensor_ratio = false;
  if (beam::is_beam(*file.model)) {
    options.factor_from = [&](const experiment::Unit& unit, const std::string& name) {
      needs_sensor_ratio |= name == "I_l";
      return beam::factor_from(unit, name, scales_of(file, study));
    };
  }
  auto [quantities, files] = read_named_columns(data_sources(arguments), study, options);
  return {{std::make_shared<experiment::Apparatus>(std::move(quantities)), files, study.vary,
           weight_of(arguments, experiment::kDefaultVariedWeight), !arguments.has("--no-jumps")},
          std::nullopt,
          needs_sensor_ratio};
}

}  // namespace

std::vector<std::string> comma_separated(const std::string& text) {
  return formats::split_fields(text, ',');
}

std::vector<experiment::DataSource> data_sources(const Arguments& arguments) {
  std::vector<experiment::DataSource> sources;
  for (const std::string& word : arguments.all("DATA")) sources.push_back(source_of(word));
  return sources;
}

bool reads_sensor(const config::StudyFile& file, std::size_t study) {
  const formats::YamlNode& columns = file.role_names[study].columns;
  if (!columns.children.empty() && columns.find("a_l") == nullptr &&
      !file.studies[study].outputs->list.empty())
    return false;
  return beam::is_beam(*file.model) &&
         file.studies[study].vary.parameter == beam::BeamParameters(*file.model).frequency &&
         std::ranges::all_of(columns.children, [](const auto& entry) {
           return std::ranges::count(kSensorNames, entry.key) > 0;
         });
}

ExperimentData read_data(const Arguments& arguments, const config::StudyFile& file,
                         std::size_t study) {
  return reads_sensor(file, study) ? read_sensor(arguments, file, study)
                                   : read_by_name(arguments, file, study);
}

}  // namespace graze::app
