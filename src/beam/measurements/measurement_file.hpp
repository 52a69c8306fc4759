// Reads measured points; docs/experiment.md describes the forms that a file may take.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "beam/measurements/measurement_layout.hpp"
#include "beam/theory/readout.hpp"
#include "experiment/measurement.hpp"

namespace graze::beam {

inline constexpr std::size_t kMaxMeasurementBytes = std::size_t{32} << 20;
inline constexpr std::size_t kMaxMeasurements = 200'000;

/// What it takes to bring a column into the model's units.
struct MeasurementScales {
  double sensor_ratio = 1;
  std::optional<Units> units = {};  ///< Without them, only scaled columns can be read.
};

struct MeasurementFile {
  std::string path;
  std::vector<experiment::Measurement> points;  ///< In file order; at least one.
  std::vector<int> lines;                       ///< Of each point.
  bool synthetic = false;           ///< The file's name, or a line above its rows, says so.
  bool needs_sensor_ratio = false;  ///< A column was scaled with it.
  std::string account;  ///< Whole lines that tell the user what was read, and what was not.
};

/// Throws InputError for any row that cannot be read.
MeasurementFile read_measurement_file(const std::string& path, const ColumnChoice& choice,
                                      const MeasurementScales& scales);

/// The same for decoded text in memory.
MeasurementFile parse_measurement_file(std::string_view text, const std::string& path,
                                       const ColumnChoice& choice, const MeasurementScales& scales);

}  // namespace graze::beam
