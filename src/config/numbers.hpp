// Numbers as people type them: 0.05, 1/20 or 2*pi*50.
#pragma once

#include <optional>
#include <string_view>

#include "formats/yaml.hpp"
#include "model/model.hpp"

namespace graze::config {

/// The node with any arithmetic done, so that `number` and `integer` can read it. Throws InputError
/// for faulty arithmetic, and for a text that may mean something else, as 1-2 may. The model only
/// serves to tell a user who names one of its parameters.
formats::YamlNode evaluated(formats::YamlNode node, const model::Model* model = nullptr);

/// The number that `evaluated` would give, if any.
std::optional<double> value_of(std::string_view text);

/// The nearest number of 15 significant digits.
double to_15_digits(double value);

}  // namespace graze::config
