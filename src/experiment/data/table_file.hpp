// Reads the numbers in some columns of a measurement file; docs/experiment.md describes the forms
// that a file may take.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "experiment/data/measurement.hpp"
#include "experiment/data/table_layout.hpp"

namespace graze::experiment {

inline constexpr std::size_t kMaxMeasurementBytes = std::size_t{32} << 20;
inline constexpr std::size_t kMaxMeasurements = 200'000;

struct Table {
  std::string path;
  TableLayout layout;
  /// At least one, with a value for each wanted column: NaN if the file has no such column.
  std::vector<std::vector<double>> rows = {};
  std::vector<int> lines = {};        ///< Of each row.
  std::vector<int> passed_over = {};  ///< Lines among the rows that are comments or headers.
  std::vector<int> incomplete = {};   ///< Rows that were left out since they lack a value.
  bool synthetic = false;

  /// Throws an InputError at the header.
  [[noreturn]] void fail(const std::string& cause) const;
  /// With a point for each row, and a line of the account for each of `meanings`.
  [[nodiscard]] MeasurementFile as_file(std::vector<Measurement> points,
                                        const std::vector<std::string>& meanings) const;
};

/// The decoded text of a measurement file.
std::string read_measurement_text(const std::string& path);

/// Throws InputError for any row that cannot be read.
Table parse_table(std::string_view text, const std::string& path, const TableRequest& request);

}  // namespace graze::experiment
