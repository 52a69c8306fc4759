// The outcome of a comparison with measurements, as tables of a result and as text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "beam/measurements/measurement_file.hpp"
#include "experiment/match.hpp"
#include "results/result_source.hpp"

namespace graze::beam {

struct Comparison {
  std::string study;
  std::vector<double> section_forcings;  ///< I_l of each of the study's sections.
  const MeasurementFile& data;
  MeasurementScales scales;
  double frequency_weight = 0;
  std::vector<experiment::Match> matches;  ///< One for each point.
};

/// `comparison`, `comparison_errors` and `measurements`.
std::vector<results::ExtraTable> comparison_tables(const Comparison& comparison);

/// The errors by section and branch, in whole lines.
std::string describe_errors(const Comparison& comparison);

}  // namespace graze::beam
