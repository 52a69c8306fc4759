#include "beam/measurements/measurement_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/input_error.hpp"

namespace graze::beam {
namespace {

using experiment::Heading;
using experiment::Manner;
using experiment::Table;
using experiment::Unit;

/// What a column measures. Arrays of three are in this order.
enum Role : std::uint8_t { kFrequency, kForcing, kResponse };
constexpr std::array kRoles = {kFrequency, kForcing, kResponse};
constexpr std::array kRoleNames = {"frequency", "forcing", "response"};

struct KnownName {
  std::string_view name;
  Role role;
  int precedence = 1;
  bool symbol = false;  // One of the model's, whose values are scaled.
};

// The precedences let a table exported from a result be read: it has all of Omega, frequency_hz,
// I, I_l, amplitude and a_l.
constexpr std::array kKnownNames = std::to_array<KnownName>({
    {"omega", kFrequency, 2, true},
    {"\u03A9", kFrequency, 2, true},
    {"frequency", kFrequency},
    {"forcing frequency", kFrequency},
    {"excitation frequency", kFrequency},
    {"freq", kFrequency},
    {"f", kFrequency, 0},
    {"i l", kForcing, 2, true},
    {"forcing", kForcing},
    {"forcing amplitude", kForcing},
    {"excitation", kForcing},
    {"excitation amplitude", kForcing},
    {"base amplitude", kForcing},
    {"i", kForcing, 0, true},
    {"a l", kResponse, 2, true},
    {"response", kResponse},
    {"response amplitude", kResponse},
    {"amplitude", kResponse, 0},
});

const KnownName* find_name(const Heading& heading) {
  const auto* found = std::ranges::find(kKnownNames, heading.name, &KnownName::name);
  return found == kKnownNames.end() ? nullptr : found;
}

std::vector<Unit::Kind> kinds_for(Role role) {
  using enum Unit::Kind;
  if (role == kFrequency) return {scaled, frequency};
  // The clamp moves harmonically, so its acceleration gives its displacement. The beam does not.
  if (role == kForcing) return {scaled, length, acceleration};
  return {scaled, length};
}

experiment::TableRequest request_for(const ColumnChoice& choice, bool forcing_is_given) {
  experiment::TableRequest request{
      .columns = {},
      .least_numbers = forcing_is_given ? 2 : 3,
      .row_needs = "the frequency, the forcing amplitude and the response amplitude",
      .header_advice =
          "add one such as 'frequency [Hz], forcing [mm], response [mm]', or give options such as "
          "--columns 1,2,3 --units Hz,mm,mm",
      .choice_advice = "with --columns FREQUENCY,FORCING,RESPONSE",
      .skip_missing = choice.skip_missing};
  for (const Role role : kRoles) {
    using enum experiment::WantedColumn::Sign;
    const auto rank = [role](const Heading& heading) {
      const KnownName* known = find_name(heading);
      return known != nullptr && known->role == role ? known->precedence : -1;
    };
    request.columns.push_back({std::string("the ") + kRoleNames.at(role), choice.columns.at(role),
                               rank, role != kForcing || !forcing_is_given,
                               role == kResponse ? not_negative : positive});
  }
  return request;
}

Unit unit_of(const Table& table, const experiment::TableLayout::Column& column, Role role,
             const std::string& chosen) {
  const Heading& heading = column.heading;
  for (const Manner manner :
       {Manner::rms, Manner::peak_to_peak, Manner::decibels, Manner::degrees, Manner::phase}) {
    if (!heading.says(manner)) continue;
    table.fail(fmt::format(
        "column {} holds {}, but the {} must be {}; convert it, or define such an output under "
        "'outputs' and name its column under 'columns'",
        column.title, name(manner), kRoleNames.at(role),
        role == kFrequency ? "a frequency" : "a peak value"));
  }
  std::string symbol = chosen.empty() ? heading.unit : chosen;
  const KnownName* known = find_name(heading);
  if (symbol.empty() && known != nullptr && known->symbol) symbol = "scaled";
  const std::optional<Unit> unit = experiment::find_unit(symbol);
  if (!unit || std::ranges::count(kinds_for(role), unit->kind) == 0) {
    table.fail(fmt::format(
        "column {} {}; give one of {} in the header or with --units", column.title,
        symbol.empty()
            ? "has no unit, and could be physical or scaled"
            : fmt::format("is in '{}', which is no unit of {}", symbol, kRoleNames.at(role)),
        experiment::list_units(kinds_for(role))));
  }
  // Volts may be calibrated to a length, which --units then gives.
  if (const auto stated = experiment::find_unit(heading.unit);
      stated && stated->symbol != unit->symbol && stated->kind != Unit::Kind::voltage) {
    table.fail(fmt::format("column {} is in {}, but --units says {}", column.title, stated->symbol,
                           chosen));
  }
  return *unit;
}

/// `at_mass` says that a scaled forcing is I, not I_l.
experiment::Measurement in_model_units(const std::vector<double>& values,
                                       const std::array<Unit, 3>& given, bool at_mass,
                                       const MeasurementScales& scales) {
  const Units units = scales.units.value_or(Units{});
  double frequency = values[kFrequency] * given[kFrequency].size;
  double forcing = values[kForcing] * given[kForcing].size;
  double response = values[kResponse] * given[kResponse].size;
  if (given[kFrequency].kind != Unit::Kind::scaled) frequency /= units.hertz;
  if (given[kForcing].kind == Unit::Kind::acceleration)
    forcing /= std::pow(2 * std::numbers::pi * units.hertz * frequency, 2);
  if (given[kForcing].kind != Unit::Kind::scaled) {
    forcing /= units.forcing_mm * scales.sensor_ratio;
  } else if (at_mass) {
    forcing /= scales.sensor_ratio;
  }
  if (given[kResponse].kind != Unit::Kind::scaled)
    response /= units.grazing_mm * scales.sensor_ratio;
  return {frequency, {forcing}, {response}};
}

}  // namespace

SensorFile parse_measurement_file(std::string_view text, const experiment::DataSource& source,
                                  const ColumnChoice& choice, const MeasurementScales& scales) {
  const bool is_given = !source.values.empty();
  const auto given = is_given ? source.values[0] : experiment::DataSource::Value{};
  if (is_given && (source.values.size() > 1 || (given.name != "I_l" && given.name != "I") ||
                   given.value <= 0)) {
    throw formats::InputError({source.path},
                              "a file of the beam's three quantities takes one value, a positive "
                              "I_l or I; for others, name the columns under 'columns'");
  }
  Table table = experiment::parse_table(text, source.path, request_for(choice, is_given));

  std::array<Unit, 3> units;
  std::vector<std::string> meanings;
  bool at_mass = given.name == "I";
  bool needs_sensor_ratio = false;
  for (const Role role : kRoles) {
    const auto& column = table.layout.columns[role];
    if (!column) {
      for (std::vector<double>& row : table.rows) row[role] = given.value;
      meanings.push_back(fmt::format("forcing: {} = {}", given.name, given.value));
      continue;
    }
    if (role == kForcing && is_given)
      table.fail(fmt::format("column {} gives the forcing already", column->title));
    const Unit& unit = units.at(role) = unit_of(table, *column, role, choice.units.at(role));
    if (unit.kind != Unit::Kind::scaled && !scales.units) {
      table.fail(
          fmt::format("column {} is in {}, and only a rig gives the model such units; "
                      "name one in the study, as in 'rig: rig.yaml'",
                      column->title, unit.symbol));
    }
    at_mass |= role == kForcing && column->heading.name == "i";
    needs_sensor_ratio |= role != kFrequency && unit.kind != Unit::Kind::scaled;
    meanings.push_back(
        fmt::format("{}: column {}, {}", kRoleNames.at(role), column->title, unit.symbol));
  }
  std::vector<experiment::Measurement> points;
  for (const std::vector<double>& row : table.rows)
    points.push_back(in_model_units(row, units, at_mass, scales));
  return {table.as_file(std::move(points), meanings), needs_sensor_ratio || at_mass};
}

std::optional<double> factor_from(const Unit& unit, const std::string& name,
                                  const MeasurementScales& scales) {
  if (name != "Omega" && name != "I" && name != "I_l" && name != "amplitude") return std::nullopt;
  const auto kind = name == "Omega" ? Unit::Kind::frequency : Unit::Kind::length;
  if (!scales.units || unit.kind != kind) return std::nan("");
  if (name == "Omega") return unit.size / scales.units->hertz;
  if (name == "amplitude") return unit.size / scales.units->grazing_mm;
  return unit.size / scales.units->forcing_mm / (name == "I_l" ? scales.sensor_ratio : 1);
}

}  // namespace graze::beam
