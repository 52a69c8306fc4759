// What a result of the beam holds besides the model's own variables.
#pragma once

#include <optional>
#include <vector>

#include "beam/rig.hpp"
#include "io/result_source.hpp"
#include "model/model.hpp"

namespace graze::io {

/// a_l and, with a rig, the columns in hertz and millimetres. None for another model.
std::vector<DerivedColumn> sensor_columns(const model::Model& model,
                                          const std::optional<beam::Rig>& rig);

/// The tables `rig` and `beam_shapes`, if there is a rig.
std::vector<ExtraTable> rig_tables(const std::optional<beam::Rig>& rig);

/// A column of an ExtraTable, with a value for each row.
template <class Rows, class Value>
ExtraTable::Column column_of(std::string name, const Rows& rows, const Value& value) {
  std::vector<std::remove_cvref_t<std::invoke_result_t<Value, decltype(rows.front())>>> values;
  values.reserve(rows.size());
  for (const auto& row : rows) values.push_back(std::invoke(value, row));
  return {std::move(name), std::move(values)};
}

}  // namespace graze::io
