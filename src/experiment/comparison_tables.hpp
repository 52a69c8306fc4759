// The outcome of a comparison with measurements, as tables of a result and as text.
#pragma once

#include <string>
#include <vector>

#include "experiment/data_set.hpp"
#include "results/result_source.hpp"

namespace graze::experiment {

struct Comparison {
  const study::Study& study;
  const DataSet& data;
  Matching matching;
};

/// `comparison`, `comparison_errors`, `measurements` and, if there are any, `jumps`. Without
/// `file_column`, the first has no such column unless there are several files.
std::vector<results::ExtraTable> comparison_tables(const Comparison& comparison, bool file_column);

/// The errors by section and branch, in whole lines. A distance of 1 is `factor` of `unit`.
std::string describe_errors(const Comparison& comparison, const std::string& unit, double factor);

}  // namespace graze::experiment
