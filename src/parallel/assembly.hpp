// The result is assembled in four steps:
//
//   1. the first rank lays out the file;
//   2. each rank copies a run of the findings from the logs, and writes the pages that it fills;
//   3. the ranks send what is left to the owners of those pages (formats/pages/page_writer.hpp);
//   4. the first rank adds the checksums, and all ranks read the file back.
#pragma once

#include <span>
#include <vector>

#include "parallel/tasks/executor.hpp"

namespace graze::parallel {

struct AssemblyPlan {
  results::ResultPlan result;
  std::vector<WriteJob> jobs;  ///< At most one for each worker. They still lack their file.
};

/// `groups` are all those of the studies, in order.
AssemblyPlan plan_assembly(const RunContext& context, std::vector<ListedGroup> groups, int workers);

/// Jobs that read all of the file's body.
std::vector<Job> plan_reading_back(const formats::PagedFile& file,
                                   const formats::Checksums& checksums, int workers);

}  // namespace graze::parallel
