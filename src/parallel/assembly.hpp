#pragma once

#include <vector>

#include "parallel/executor.hpp"
#include "parallel/messages.hpp"
#include "parallel/task_table.hpp"

namespace graze::parallel {

/// Lays out the result of a finished ledger at `path`. Returns the jobs that fill it, in sizes that
/// keep `workers` ranks busy.
std::vector<Job> plan_assembly(const RunContext& context, const Ledger& ledger,
                               const std::filesystem::path& path, int workers);

}  // namespace graze::parallel
