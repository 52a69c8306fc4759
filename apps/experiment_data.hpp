// Reads the measurement files of a command line, as the beam's three quantities or by their names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "beam/measurements/measurement_file.hpp"
#include "command.hpp"
#include "config/study_file.hpp"
#include "experiment/data_set.hpp"

namespace graze::app {

/// Each DATA is a file, or FILE:NAME=VALUE,NAME=VALUE.
std::vector<experiment::DataSource> data_sources(const Arguments& arguments);

/// Whether the files hold Omega, I_l and a_l for this study, and not its parameters and outputs.
bool reads_sensor(const config::StudyFile& file, std::size_t study);

struct ExperimentData {
  experiment::DataSet set;
  std::optional<beam::MeasurementScales> sensor = {};  ///< If it is read that way.
  bool needs_sensor_ratio = false;                     ///< A column was scaled with it.
};

ExperimentData read_data(const Arguments& arguments, const config::StudyFile& file,
                         std::size_t study);

/// The parts of a text between its commas.
std::vector<std::string> comma_separated(const std::string& text);

}  // namespace graze::app
