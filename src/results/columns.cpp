#include "results/columns.hpp"

#include <algorithm>

#include "orbit/mesh/outputs.hpp"

namespace graze::results {

std::vector<std::string> parameter_names(const model::Model& model) {
  std::vector<std::string> names(model.parameters.size());
  std::ranges::transform(model.parameters, names.begin(), &model::Parameter::name);
  return names;
}

ColumnMaker::ColumnMaker(const model::Model& model, std::span<const DerivedColumn> derived)
    : model_(model), derived_(derived), parameter_names_(parameter_names(model)) {
  for (const int c : model.angles) angle_names_.push_back(model.states[c]);
}

void ColumnMaker::add_origin(OriginColumns& table, std::int64_t section,
                             std::span<const double> parameters) const {
  table.study.push_back(study);
  table.section.push_back(section);
  append(table.parameters, parameters);
}

void ColumnMaker::add_outputs(OutputColumns& table, std::span<const double> parameters,
                              std::span<const double> outputs) const {
  const double value = outputs[orbit::kAmplitude];
  table.amplitude.push_back(value);
  table.derived.resize(derived_.size());
  for (std::size_t k = 0; k < derived_.size(); ++k)
    table.derived[k].push_back(derived_[k].value(study, parameters, value));
}

void ColumnMaker::add_turns(Indices& column, std::span<const int> turns) const {
  for (const int c : model_.angles) column.push_back(turns.empty() ? 0 : turns[c]);
}

Columns ColumnMaker::with_origins(const OriginColumns& table, Columns columns) const {
  columns.push_back({"study", table.study});
  columns.push_back({"section", table.section});
  columns.push_back(
      {"parameters", table.parameters, {"parameter", parameter_names_.size(), parameter_names_}});
  return columns;
}

Columns ColumnMaker::with_outputs(const OutputColumns& table, Columns columns) const {
  columns.push_back({"amplitude", table.amplitude});
  for (std::size_t k = 0; k < derived_.size(); ++k) {
    columns.push_back({derived_[k].name, table.derived.empty() ? std::span<const double>()
                                                               : std::span(table.derived[k])});
  }
  return columns;
}

Columns ColumnMaker::with_turns(const Indices& turns, Columns columns) const {
  if (!angle_names_.empty())
    columns.push_back({"turns", turns, {"angle", angle_names_.size(), angle_names_}});
  return columns;
}

}  // namespace graze::results
