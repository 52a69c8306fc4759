// Whether a column's heading fits the parameter or output that it is read as.
#pragma once

#include <string>

#include "experiment/data/heading.hpp"
#include "model/model.hpp"
#include "model/outputs.hpp"

namespace graze::experiment {

struct Conversion {
  double factor = 1;
  std::string note = {};   ///< For the account, such as "converted from Hz to rad/s".
  std::string fault = {};  ///< If the column is plainly something else: what follows its title.
};

/// Converts a frequency, where the model's `frequency` shows the parameter's unit.
Conversion conversion_to(const model::Model& model, int parameter, const std::string& name,
                         const Heading& heading);

/// Converts a phase between degrees and radians. An output that says in its name what the heading
/// says, such as `x_rms`, is taken at its word.
Conversion conversion_to(const model::Output& output, const Heading& heading);

/// Whether the model's frequency is this parameter times a positive number.
bool is_the_frequency(const model::Model& model, int parameter);

}  // namespace graze::experiment
