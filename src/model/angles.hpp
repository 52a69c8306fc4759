#pragma once

#include <vector>

#include "model/model.hpp"

namespace graze::model {

/// Whether state `c` is an angle: adding 2 pi to it changes no rate and no switch, so it turns each
/// orbit into a copy of itself. This is tried at a few states near `state`.
bool is_angle(const Model& model, int c, const std::vector<double>& parameters,
              const std::vector<double>& state);

}  // namespace graze::model
