// A result is written in two steps, so that any number of processes can share the long one. First
// one process writes the small tables and sets aside a contiguous range of the file for each long
// column. Then blocks of rows go straight into those ranges, in any order and without HDF5, and
// formats::seal completes the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "formats/pages/page_writer.hpp"
#include "results/result_rows.hpp"
#include "results/result_source.hpp"
#include "study/finding.hpp"
#include "study/study.hpp"

namespace graze::results {

struct ResultPlan {
  Tally findings;  ///< The sum over all of them, in order.
  std::vector<study::Doubt> doubts;
  std::vector<study::Note> notes;
  std::vector<std::pair<std::string, std::string>> attributes;  ///< Such as the versions used.
};

/// Creates the file with everything but the sections' and the findings' rows, and claims the disk
/// space for those.
formats::PagedFile lay_out_result(const std::filesystem::path& path,
                                  std::span<const study::Study> studies, const ResultSource& source,
                                  const ResultPlan& plan);

/// Writes a block of `rows` rows after the first `first`.
void write_rows(const formats::PagedFile& file, formats::PageWriter& writer, const RowBlock& block,
                const RowCounts& first, const RowCounts& rows);

/// Writes part number `part` of `parts` equal ones of the table of sections.
void write_sections(const formats::PagedFile& file, formats::PageWriter& writer,
                    std::span<const study::Study> studies, int part, int parts);

}  // namespace graze::results
