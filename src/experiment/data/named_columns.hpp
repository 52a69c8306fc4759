// Reads measurement files whose columns are a study's parameters and outputs.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "experiment/data/heading.hpp"
#include "experiment/data/quantities.hpp"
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

struct NamedData {
  Quantities quantities;
  std::vector<MeasurementFile> files;
};

/// The files hold the varied parameter and the same outputs. A parameter that only some of them
/// give has the study's value in the others. Throws InputError.
NamedData read_named_columns(std::span<const DataSource> sources, const study::Study& study,
                             const ColumnOptions& options);

}  // namespace graze::experiment
