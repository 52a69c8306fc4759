// Ranges of values in a study file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/yaml.hpp"
#include "model/model.hpp"

namespace graze::config {

/// Reads {from, to, count}, {from, to, step} or {from, to, count, spacing: log}.
std::vector<double> range_values(const formats::YamlNode& range, const model::Model& model,
                                 std::int64_t most);

/// With both ends, and rounded to 15 digits of the larger, so that 0.3 comes out as it is typed.
std::vector<double> evenly_spaced(double from, double to, std::int64_t count);

/// Throws InputError with the form to type, if the node is a call such as linspace(0, 1, 5) or a
/// range such as 1:0.1:2.
void refuse_programmed_range(const formats::YamlNode& node);

/// The names of the functions that it knows, separated by '|'.
std::string range_function_names();

}  // namespace graze::config
