// What a result of the beam holds besides the model's own variables.
#pragma once

#include <optional>
#include <vector>

#include "beam/theory/rig.hpp"
#include "model/model.hpp"
#include "results/result_source.hpp"

namespace graze::beam {

/// a_l and, with a rig, the columns in hertz and millimetres. None for another model.
std::vector<results::DerivedColumn> sensor_columns(const model::Model& model,
                                                   const std::optional<Rig>& rig);

/// The tables `rig` and `beam_shapes`, if there is a rig.
std::vector<results::ExtraTable> rig_tables(const std::optional<Rig>& rig);

}  // namespace graze::beam
