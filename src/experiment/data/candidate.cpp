#include "experiment/data/candidate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/study_draft.hpp"
#include "formats/input_error.hpp"

namespace graze::experiment {

std::vector<Candidate> candidates_of(const study::Study& study) {
  const model::Model& model = *study.model;
  std::vector<Candidate> all;
  all.reserve(model.parameters.size());
  for (int k = 0; k < std::ssize(model.parameters); ++k)
    all.push_back({{model.parameters[k].name, k}});
  for (const model::Alias& alias : model.aliases)
    all.push_back({{alias.name, alias.parameter, alias.divisor}});
  const std::string amplitude(model::kAmplitudeName);
  if (!model.find_parameter(amplitude))
    all.push_back({{amplitude}, 0, {amplitude, "peak(" + model.states[0] + ")", {}}});
  for (int k = 0; k < std::ssize(study.outputs->list); ++k)
    all.push_back({{study.outputs->list[k].name}, k + 1, study.outputs->list[k]});
  return all;
}

Conversion conversion_of(const Candidate& each, Heading heading, const model::Model& model,
                         const ColumnOptions& options) {
  if (const auto given = options.units.find(each.name()); given != options.units.end()) {
    const Unit unit = find_unit(given->second).value_or(Unit{});
    if (unit.kind == Unit::Kind::scaled) return {.note = "as it stands"};
    const auto stated = heading.unit_is_sure ? find_unit(heading.unit) : std::nullopt;
    if (stated && stated->symbol != unit.symbol)
      return {.fault = fmt::format("is in {}, but --units says {}", stated->symbol, unit.symbol)};
    heading.unit = given->second;
    heading.unit_is_sure = true;
  }
  Conversion found = each.output < 0
                         ? conversion_to(model, each.setting.parameter, each.name(), heading)
                         : conversion_to(each.definition, heading);
  const auto unit = heading.unit_is_sure ? find_unit(heading.unit) : std::nullopt;
  if (!found.fault.empty() || !options.factor_from || !unit || unit->kind == Unit::Kind::scaled)
    return found;
  const std::optional<double> factor = options.factor_from(*unit, each.name());
  if (!factor) return found;
  if (std::isfinite(*factor)) return {*factor, fmt::format("scaled from {}", unit->symbol)};
  return {.fault =
              fmt::format("is in {}, and no rig gives {} that unit", unit->symbol, each.name())};
}

void check_values(const Candidate& each, const Table& table, std::size_t k,
                  const study::Study& study, const ColumnOptions& options) {
  const model::Model& model = *study.model;
  const model::Parameter& declared = model.parameters[each.setting.parameter];
  const double wrap = std::abs(each.definition.wrap);
  std::vector<double> turns;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const double value = table.rows[row][k] * each.setting.factor(study.parameters);
    if (wrap != 0) turns.push_back(std::abs(value) / wrap);
    if (each.output >= 0 ||
        (value <= declared.highest &&
         (declared.lowest_excluded ? value > declared.lowest : value >= declared.lowest)))
      continue;
    throw formats::InputError(
        {table.path, table.lines[row]},
        fmt::format("{} = {} is out of range: it must be {}", declared.name, value,
                    config::describe_range(model, each.setting.parameter)));
  }
  const auto many = std::ranges::count_if(turns, [](double count) { return count > 4; });
  if (10 * many > std::ssize(turns) && !options.units.contains(each.name())) {
    table.fail(
        fmt::format("the column of {0} goes round many times, as that phase has a turn of {1:.4g}. "
                    "Say its unit with --units {0}=deg or --units {0}=rad",
                    each.name(), wrap));
  }
}

}  // namespace graze::experiment
