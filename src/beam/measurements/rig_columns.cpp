#include "beam/measurements/rig_columns.hpp"

#include <algorithm>

namespace graze::beam {

void add_rig_columns(std::vector<results::ExtraTable>& tables, const MeasurementScales& scales) {
  if (!scales.units) return;
  const auto add = [&](const char* table, const char* from, const char* name, double unit) {
    auto& columns = std::ranges::find(tables, table, &results::ExtraTable::name)->columns;
    const auto scaled = std::ranges::find(columns, from, &results::ExtraTable::Column::name);
    columns.push_back(results::column_of(name, std::get<std::vector<double>>(scaled->values),
                                         [&](double value) { return value * unit; }));
  };
  add("comparison", "Omega", "frequency_hz", scales.units->hertz);
  add("comparison", "I_l", "forcing_mm", scales.units->forcing_mm * scales.sensor_ratio);
  add("comparison", "a_l", "response_mm", sensor_mm(scales));
  add("comparison", "distance", "distance_mm", sensor_mm(scales));
  add("comparison_errors", "rms", "rms_mm", sensor_mm(scales));
  add("comparison_errors", "max", "max_mm", sensor_mm(scales));
}

}  // namespace graze::beam
