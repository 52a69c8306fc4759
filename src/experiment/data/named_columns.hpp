// Reads measurement files whose columns are a study's parameters and outputs.
#pragma once

#include <span>
#include <vector>

#include "experiment/data/candidate.hpp"

namespace graze::experiment {

struct NamedData {
  Quantities quantities;
  std::vector<MeasurementFile> files;
};

/// The files hold the varied parameter and the same outputs. A parameter that only some of them
/// give has the study's value in the others. Throws InputError.
NamedData read_named_columns(std::span<const DataSource> sources, const study::Study& study,
                             const ColumnOptions& options);

}  // namespace graze::experiment
