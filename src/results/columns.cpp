#include "results/columns.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/mesh/outputs.hpp"

namespace graze::results {

std::vector<std::string> parameter_names(const model::Model& model) {
  std::vector<std::string> names(model.parameters.size());
  std::ranges::transform(model.parameters, names.begin(), &model::Parameter::name);
  return names;
}

std::vector<model::Output> distinct_outputs(std::span<const study::Study> studies) {
  std::vector<model::Output> all;
  for (const study::Study& study : studies) {
    for (const model::Output& output : study.outputs->list) {
      if (std::ranges::count(all, output.name, &model::Output::name) == 0) all.push_back(output);
    }
  }
  return all;
}

ColumnMaker::ColumnMaker(std::span<const study::Study> studies,
                         std::span<const DerivedColumn> derived)
    : model_(*studies.front().model),
      derived_(derived),
      places_(studies.size()),
      parameter_names_(parameter_names(model_)) {
  for (const int c : model_.angles) angle_names_.push_back(model_.states[c]);
  for (const DerivedColumn& column : derived) names_.push_back(column.name);
  for (const model::Output& output : distinct_outputs(studies)) {
    names_.push_back(output.name);
    for (std::size_t k = 0; k < studies.size(); ++k) {
      const std::vector<model::Output>& own = studies[k].outputs->list;
      const auto found = std::ranges::find(own, output.name, &model::Output::name);
      places_[k].push_back(found == own.end() ? -1 : 1 + static_cast<int>(found - own.begin()));
    }
  }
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
  table.derived.resize(names_.size());
  for (std::size_t k = 0; k < derived_.size(); ++k)
    table.derived[k].push_back(derived_[k].value(study, parameters, value));
  auto column = table.derived.begin() + std::ssize(derived_);
  for (const int place : places_[study]) column++->push_back(place < 0 ? NAN : outputs[place]);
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
  for (std::size_t k = 0; k < names_.size(); ++k) {
    columns.push_back({names_[k], table.derived.empty() ? std::span<const double>()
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
