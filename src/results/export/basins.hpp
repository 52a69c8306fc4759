#pragma once

#include "formats/csv_writer.hpp"
#include "results/result_reader.hpp"

namespace graze::results {

/// A row for each cell of these maps, with its initial state and the motion that it ends on.
void print_basins(formats::CsvWriter& csv, const ResultReader& result, RowRange maps);

}  // namespace graze::results
