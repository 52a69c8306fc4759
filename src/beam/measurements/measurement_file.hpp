// Reads the paper's three quantities from a file: Omega, I_l and a_l, scaled or in a rig's units.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "beam/theory/readout.hpp"
#include "experiment/data/table_file.hpp"

namespace graze::beam {

/// What the user says of the frequency, forcing and response columns. Empty leaves it to the
/// header.
struct ColumnChoice {
  std::array<std::string, 3> columns;  ///< A name, or a number from 1.
  std::array<std::string, 3> units;
  bool skip_missing = false;
};

/// What it takes to bring a column into the model's units.
struct MeasurementScales {
  double sensor_ratio = 1;
  std::optional<Units> units = {};  ///< Without them, only scaled columns can be read.
};

struct SensorFile : experiment::MeasurementFile {
  bool needs_sensor_ratio = false;  ///< A column was scaled with it.
};

/// `text` is that of the source, which may give I_l or I. Throws InputError.
SensorFile parse_measurement_file(std::string_view text, const experiment::DataSource& source,
                                  const ColumnChoice& choice, const MeasurementScales& scales);

/// For a study of the beam that names its columns: the factor that brings the quantity with this
/// name from `unit` to the model's. NaN if there is none, and nothing if the name is not the
/// beam's.
std::optional<double> factor_from(const experiment::Unit& unit, const std::string& name,
                                  const MeasurementScales& scales);

}  // namespace graze::beam
