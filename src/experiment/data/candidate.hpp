// The quantities of a study that a column may hold, and what their values must be.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "experiment/data/column_meaning.hpp"
#include "experiment/data/quantities.hpp"
#include "experiment/data/table_file.hpp"
#include "formats/yaml.hpp"
#include "study/study.hpp"

namespace graze::experiment {

struct ColumnOptions {
  formats::YamlNode columns = {};  ///< The study's key: {name: column}.
  /// By name, the unit of a column whose heading has none. "scaled" takes its numbers as they are.
  std::map<std::string, std::string> units = {};
  bool skip_missing = false;
  /// For a model that is scaled: the factor from a unit to that of the quantity with this name.
  /// NaN if there is none, and nothing if the model has no say.
  std::function<std::optional<double>(const Unit&, const std::string& name)> factor_from = {};
};

/// A parameter, an alias or an output.
struct Candidate {
  Quantities::Setting setting;  // Has the name.
  int output = -1;
  model::Output definition = {};
  std::string chosen = {};

  [[nodiscard]] const std::string& name() const { return setting.name; }
  [[nodiscard]] bool gives(int parameter) const {
    return output < 0 && setting.parameter == parameter;
  }
};

std::vector<Candidate> candidates_of(const study::Study& study);

/// From a column with this heading.
Conversion conversion_of(const Candidate& each, Heading heading, const model::Model& model,
                         const ColumnOptions& options);

/// Throws InputError unless the k-th values of the rows, in the model's units, can be this
/// quantity.
void check_values(const Candidate& each, const Table& table, std::size_t k,
                  const study::Study& study, const ColumnOptions& options);

}  // namespace graze::experiment
