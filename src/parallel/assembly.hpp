#pragma once

#include <vector>

#include "parallel/executor.hpp"
#include "parallel/messages.hpp"
#include "parallel/task_table.hpp"

namespace graze::parallel {

/// Lays out the result of the finished tasks at `path`. Returns the jobs that fill it, in sizes
/// that keep `workers` ranks busy.
std::vector<Job> plan_assembly(const RunContext& context, const TaskTable& tasks,
                               const std::filesystem::path& path, int workers);

}  // namespace graze::parallel
