#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace graze::experiment {

/// A measured steady response, in the model's units.
struct Measurement {
  double varied = 0;              ///< The parameter under `vary`.
  std::vector<double> settings;   ///< The other parameters that the rows give, such as the forcing.
  std::vector<double> responses;  ///< At least one.

  bool operator==(const Measurement&) const = default;
};

/// The points of one file.
struct MeasurementFile {
  std::string path;
  std::vector<Measurement> points;  ///< In file order; at least one.
  std::vector<int> lines;           ///< Of each point.
  bool synthetic = false;           ///< The file's name, or a line above its rows, says so.
  std::string account;  ///< Whole lines that tell the user what was read, and what was not.
};

/// A file to read, with the values that the user gives for all its rows.
struct DataSource {
  struct Value {
    std::string name;
    double value = 0;
  };
  std::string path;
  std::vector<Value> values = {};
};

/// The upper of the two middle values, where there are two. NaN if there is none.
inline double median(std::vector<double> values) {
  if (values.empty()) return std::nan("");
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// Of normal noise, over the median of its size.
inline constexpr double kSigmaPerMedian = 1.4826;

}  // namespace graze::experiment
