#include "experiment/data/named_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "experiment/data/candidate.hpp"
#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"

namespace graze::experiment {
namespace {

class Reader {
 public:
  Reader(const study::Study& study, const ColumnOptions& options)
      : study_(study), model_(*study.model), options_(options), all_(candidates_of(study)) {
    for (const Candidate& each : all_) names_.push_back(each.name());
    read_choices();
  }

  NamedData read(std::span<const DataSource> sources) {
    std::vector<Table> tables;
    std::vector<std::vector<std::string>> meanings;
    for (const DataSource& source : sources) {
      tables.push_back(
          parse_table(read_measurement_text(source.path), source.path, request_for(source)));
      meanings.push_back(convert(tables.back(), source));
    }
    NamedData data{quantities_of(tables), {}};
    for (std::size_t k = 0; k < tables.size(); ++k) {
      for (const Quantities::Setting& setting : data.quantities.settings) {
        if (!giver(tables[k], setting.parameter))
          meanings[k].push_back(setting.name + ": not given, so the study's value");
      }
      data.files.push_back(tables[k].as_file(points_of(tables[k], data.quantities), meanings[k]));
    }
    return data;
  }

 private:
  [[nodiscard]] std::size_t index_of(const std::string& name, const formats::Place& place) const {
    const auto found = std::ranges::find(names_, name);
    if (found != names_.end()) return found - names_.begin();
    throw formats::InputError(place, fmt::format("the study has no parameter or output '{}'{}",
                                                 name, formats::did_you_mean(name, names_)));
  }

  void read_choices() {
    for (const auto& [name, unit] : options_.units) {
      static_cast<void>(index_of(name, {"--units"}));
      if (!find_unit(unit)) throw formats::InputError({"--units"}, "unknown unit '" + unit + "'");
    }
    if (!options_.columns.is_map()) return;
    options_.columns.allow_only(names_, "parameter or output");
    for (const formats::YamlNode& entry : options_.columns.children) {
      if (entry.kind != formats::YamlNode::Kind::scalar)
        entry.fail("give the column's heading, in quotes if it has brackets, or its number from 1");
      all_[index_of(entry.key, {})].chosen = entry.scalar;
    }
  }

  /// Letter case counts only where it tells two names apart.
  [[nodiscard]] int rank(const Heading& heading, const std::string& name) const {
    if (heading.text == name) return 2;
    if (std::ranges::count(names_, heading.text) > 0) return -1;
    if (heading.bare == name) return 1;
    const auto is_alike = [&](const std::string& other) {
      return formats::lower_case(other) == formats::lower_case(heading.bare);
    };
    return is_alike(name) && std::ranges::count_if(names_, is_alike) == 1 ? 0 : -1;
  }

  [[nodiscard]] TableRequest request_for(const DataSource& source) const {
    const std::string& varied = model_.parameters[study_.vary.parameter].name;
    TableRequest request{.columns = {},
                         .row_needs = varied + " and at least one output",
                         .header_advice = fmt::format("add one, or number them in the study, as in "
                                                      "'columns: {{{}: 1, amplitude: 2}}'",
                                                      varied),
                         .choice_advice = fmt::format(
                             "in the study, as in 'columns: {{{}: 1, amplitude: 2}}'", varied),
                         .skip_missing = options_.skip_missing};
    for (const Candidate& each : all_) {
      // The file's own value takes the place of a chosen column that it lacks.
      const bool given =
          std::ranges::count(source.values, each.name(), &DataSource::Value::name) > 0;
      const bool ignored = each.chosen == "none";
      const bool has_twin = std::ranges::count_if(all_, [&](const Candidate& other) {
                              return other.gives(each.setting.parameter);
                            }) > 1;
      const bool required =
          !given && !ignored &&
          (!each.chosen.empty() || (each.gives(study_.vary.parameter) && !has_twin));
      const bool positive = each.output < 0 && is_the_frequency(model_, each.setting.parameter);
      request.columns.push_back(
          {each.name(), ignored ? "" : each.chosen,
           [this, &each, ignored](const Heading& h) { return ignored ? -1 : rank(h, each.name()); },
           required, positive ? WantedColumn::Sign::positive : WantedColumn::Sign::any});
    }
    return request;
  }

  /// Brings the rows to the model's units, fills in the source's values, and says what is what.
  std::vector<std::string> convert(Table& table, const DataSource& source) const {
    std::vector<std::string> meanings;
    for (std::size_t k = 0; k < all_.size(); ++k) {
      const auto& column = table.layout.columns[k];
      if (!column) continue;
      const auto [factor, note, fault] = conversion_of(all_[k], column->heading, model_, options_);
      if (!fault.empty()) {
        table.fail(fmt::format("column {} {}. If it is right as it stands, add --units {}=scaled",
                               column->title, fault, names_[k]));
      }
      for (std::vector<double>& row : table.rows) row[k] *= factor;
      meanings.push_back(fmt::format("{}: column {}{}", names_[k], column->title,
                                     note.empty() ? "" : ", " + note));
      check_values(all_[k], table, k, study_, options_);
    }
    for (const auto& [name, value] : source.values) {
      const std::size_t k = index_of(name, {source.path});
      if (all_[k].output >= 0 || all_[k].gives(study_.vary.parameter))
        throw formats::InputError({source.path}, name + " must come from a column");
      if (has(table, k)) table.fail(name + " is given for the whole file, and has a value already");
      for (std::vector<double>& row : table.rows) row[k] = value;
      meanings.push_back(fmt::format("{}: {}", name, value));
      check_values(all_[k], table, k, study_, options_);
    }
    if (!table.layout.ignored.empty())
      meanings.push_back(fmt::format("not used: '{}'", fmt::join(table.layout.ignored, "', '")));
    return meanings;
  }

  static bool has(const Table& table, std::size_t k) { return !std::isnan(table.rows[0][k]); }

  /// The candidate by which the table gives this parameter. A chosen one goes before its alias.
  [[nodiscard]] std::optional<std::size_t> giver(const Table& table, int parameter) const {
    std::optional<std::size_t> found;
    for (std::size_t k = 0; k < all_.size(); ++k) {
      if (all_[k].gives(parameter) && has(table, k) && (!found || !all_[k].chosen.empty()))
        found = k;
    }
    return found;
  }

  [[nodiscard]] Quantities quantities_of(const std::vector<Table>& tables) const {
    Quantities found{model_.parameters[study_.vary.parameter].name, {}, {}};
    for (std::size_t k = 0; k < all_.size(); ++k) {
      const Candidate& each = all_[k];
      const auto holds = [&](const Table& table) {
        return each.output < 0 ? giver(table, each.setting.parameter) == k : has(table, k);
      };
      const auto first = std::ranges::find_if(tables, holds);
      if (first == tables.end() || each.gives(study_.vary.parameter)) continue;
      if (each.output >= 0) {
        if (const auto other = std::ranges::find_if_not(tables, holds); other != tables.end()) {
          other->fail(fmt::format("no column is {}, which {} has; all files need the same outputs",
                                  each.name(), first->path));
        }
        found.responses.push_back({each.name(), each.output, each.definition.wrap});
      } else if (std::ranges::count(found.settings, each.setting.parameter,
                                    &Quantities::Setting::parameter) == 0) {
        found.settings.push_back(each.setting);
      }
    }
    if (!found.responses.empty()) return found;
    std::vector<std::string> outputs;
    for (const Candidate& each : all_) {
      if (each.output >= 0) outputs.push_back(each.name());
    }
    tables[0].fail(fmt::format(
        "no column is named as an output ({}); choose one in the study, as in 'columns: {{{}: 2}}'",
        fmt::join(outputs, ", "), outputs.empty() ? "NAME" : outputs.back()));
  }

  [[nodiscard]] std::vector<Measurement> points_of(const Table& table,
                                                   const Quantities& quantities) const {
    const auto value = [&](const std::vector<double>& row, const Quantities::Setting& setting) {
      const double own = setting.factor(study_.parameters);
      const std::optional<std::size_t> k = giver(table, setting.parameter);
      if (k) return row[*k] * (all_[*k].setting.factor(study_.parameters) / own);
      const auto axis =
          std::ranges::find(study_.sections, setting.parameter, &study::Axis::parameter);
      if (setting.parameter == study_.vary.parameter ||
          (axis != study_.sections.end() && axis->values.size() > 1)) {
        table.fail(fmt::format("no column gives {0}, of which the study has several values",
                               setting.name));
      }
      return study_.parameters[setting.parameter] / own;
    };
    std::vector<Measurement> points;
    for (const std::vector<double>& row : table.rows) {
      Measurement& point = points.emplace_back();
      point.varied = value(row, {quantities.varied, study_.vary.parameter});
      for (const auto& setting : quantities.settings) point.settings.push_back(value(row, setting));
      for (const auto& response : quantities.responses)
        point.responses.push_back(row[index_of(response.name, {})]);
    }
    return points;
  }

  const study::Study& study_;
  const model::Model& model_;
  const ColumnOptions& options_;
  std::vector<Candidate> all_;
  std::vector<std::string> names_;  // Of each of those.
};

}  // namespace

NamedData read_named_columns(std::span<const DataSource> sources, const study::Study& study,
                             const ColumnOptions& options) {
  return Reader(study, options).read(sources);
}

}  // namespace graze::experiment
