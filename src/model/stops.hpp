#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"

namespace graze::model {

/// The values of the first state at which the switches' surfaces lie: the greater for each switch,
/// and then the lesser for each. NaN where there is no such value, or where the surface is not a
/// polynomial of at most the second degree in that state alone.
std::vector<double> stop_positions(const Model& model, std::span<const double> parameters);

}  // namespace graze::model
