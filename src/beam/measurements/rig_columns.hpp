// A comparison of the paper's three quantities, in the units of a rig.
#pragma once

#include <vector>

#include "beam/measurements/measurement_file.hpp"
#include "results/result_source.hpp"

namespace graze::beam {

/// What a_l = 1 is in millimetres.
inline double sensor_mm(const MeasurementScales& scales) {
  return scales.units.value_or(Units{}).grazing_mm * scales.sensor_ratio;
}

/// Adds hertz and millimetres to `comparison` and `comparison_errors`, if there is a rig.
void add_rig_columns(std::vector<results::ExtraTable>& tables, const MeasurementScales& scales);

}  // namespace graze::beam
