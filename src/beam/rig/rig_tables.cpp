#include "beam/rig/rig_tables.hpp"

#include <algorithm>
#include <cmath>

#include "beam/theory/parameters.hpp"
#include "beam/theory/readout.hpp"
#include "beam/theory/theory.hpp"
#include "config/numbers.hpp"

namespace graze::beam {
namespace {

using results::column_of;

// The product can be an ulp away from the value that the study gave, which is then preferred.
double in_units(double parameter, double unit) {
  const double rounded = config::to_15_digits(parameter * unit);
  return rounded / unit == parameter ? rounded : parameter * unit;
}

results::ExtraTable quantity_table(const Rig& rig) {
  const std::vector<Quantity> rows = quantities(rig);
  return {
      "rig",
      {column_of("quantity", rows, &Quantity::name), column_of("unit", rows, &Quantity::unit),
       column_of("theory", rows, [](auto& row) { return row.theory.value_or(std::nan("")); }),
       column_of("measured", rows, [](auto& row) { return row.measured.value_or(std::nan("")); }),
       column_of("meaning", rows, &Quantity::meaning)}};
}

results::ExtraTable shape_table(const Rig& rig) {
  const std::vector<ShapeSample> rows = sample_shapes(rig, 100);
  return {"beam_shapes",
          {column_of("z_mm", rows, &ShapeSample::z_mm), column_of("free", rows, &ShapeSample::free),
           column_of("contact", rows, &ShapeSample::contact)}};
}

}  // namespace

std::vector<results::DerivedColumn> sensor_columns(const model::Model& model,
                                                   const std::optional<Rig>& rig) {
  if (!is_beam(model)) return {};
  using Values = std::span<const double>;
  const BeamParameters at(model);
  const Readout readout(rig);
  const auto sensor = [=](int /*study*/, Values values, double amplitude) {
    return readout.sensor_amplitude(amplitude, values[at.sensor_ratio]);
  };
  std::vector<results::DerivedColumn> columns = {
      {"a_l", "", "amplitude at the sensor, over its value at grazing", sensor}};
  if (!readout.units()) return columns;

  const Units units = *readout.units();
  columns.push_back({"frequency_hz", "Hz", "forcing frequency", [=](int, Values values, double) {
                       return in_units(values[at.frequency], units.hertz);
                     }});
  columns.push_back({"forcing_mm", "mm", "amplitude of the clamp", [=](int, Values values, double) {
                       return in_units(values[at.forcing], units.forcing_mm);
                     }});
  columns.push_back({"response_mm", "mm", "amplitude at the sensor, relative to the clamp",
                     [=](int study, Values values, double amplitude) {
                       return sensor(study, values, amplitude) * values[at.sensor_ratio] *
                              units.grazing_mm;
                     }});
  return columns;
}

std::vector<results::ExtraTable> rig_tables(const std::optional<Rig>& rig) {
  if (!rig) return {};
  return {quantity_table(*rig), shape_table(*rig)};
}

}  // namespace graze::beam
