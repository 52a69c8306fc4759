#pragma once

#include <optional>

#include "formats/csv_writer.hpp"
#include "results/result_reader.hpp"

namespace graze::results {

/// The orbits that the result keeps, of one study or of all, each at `samples` evenly spaced phases
/// in every forcing period. They come in the order of their curves and points.
void print_orbits(formats::CsvWriter& csv, const ResultReader& result, std::optional<int> study,
                  int samples);

}  // namespace graze::results
