#include "io/rig_tables.hpp"

#include <algorithm>
#include <cmath>

#include "beam/readout.hpp"
#include "beam/theory.hpp"
#include "experiment/beam_parameters.hpp"

namespace graze::io {
namespace {

ExtraTable quantity_table(const beam::Rig& rig) {
  using beam::Quantity;
  const std::vector<Quantity> rows = beam::quantities(rig);
  return {
      "rig",
      {column_of("quantity", rows, &Quantity::name), column_of("unit", rows, &Quantity::unit),
       column_of("theory", rows, [](auto& row) { return row.theory.value_or(std::nan("")); }),
       column_of("measured", rows, [](auto& row) { return row.measured.value_or(std::nan("")); }),
       column_of("meaning", rows, &Quantity::meaning)}};
}

ExtraTable shape_table(const beam::Rig& rig) {
  const std::vector<beam::ShapeSample> rows = beam::sample_shapes(rig, 100);
  return {"beam_shapes",
          {column_of("z_mm", rows, &beam::ShapeSample::z_mm),
           column_of("free", rows, &beam::ShapeSample::free),
           column_of("contact", rows, &beam::ShapeSample::contact)}};
}

}  // namespace

std::vector<DerivedColumn> sensor_columns(const model::Model& model,
                                          const std::optional<beam::Rig>& rig) {
  if (!experiment::is_beam(model)) return {};
  using Values = std::span<const double>;
  const experiment::BeamParameters at(model);
  const beam::Readout readout(rig);
  const auto sensor = [=](int /*study*/, Values values, double amplitude) {
    return readout.sensor_amplitude(amplitude, values[at.sensor_ratio]);
  };
  std::vector<DerivedColumn> columns = {
      {"a_l", "", "amplitude at the sensor, over its value at grazing", sensor}};
  if (!readout.units()) return columns;

  const beam::Units units = *readout.units();
  columns.push_back({"frequency_hz", "Hz", "forcing frequency", [=](int, Values values, double) {
                       return values[at.frequency] * units.hertz;
                     }});
  columns.push_back({"forcing_mm", "mm", "amplitude of the clamp", [=](int, Values values, double) {
                       return values[at.forcing] * units.forcing_mm;
                     }});
  columns.push_back({"response_mm", "mm", "amplitude at the sensor, relative to the clamp",
                     [=](int study, Values values, double amplitude) {
                       return sensor(study, values, amplitude) * values[at.sensor_ratio] *
                              units.grazing_mm;
                     }});
  return columns;
}

std::vector<ExtraTable> rig_tables(const std::optional<beam::Rig>& rig) {
  if (!rig) return {};
  return {quantity_table(*rig), shape_table(*rig)};
}

}  // namespace graze::io
