#pragma once

#include <string>
#include <vector>

#include "experiment/fitting/fit.hpp"
#include "experiment_options.hpp"

namespace graze::app {

/// Reads the value of --free, such as "alpha=4:8,xi". Throws formats::InputError.
std::vector<experiment::FreeParameter> read_free(const std::string& list, const Experiment& given);

}  // namespace graze::app
