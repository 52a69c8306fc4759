// For an iteration on the first rank whose every step is the same set of independent jobs.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace graze::parallel {

/// Its answer depends on the request and the index alone, so not on the number of ranks.
using SharedJob = std::function<std::vector<double>(std::span<const double> request, int index)>;
/// Runs all the jobs on a request that is not empty, and joins their answers in order of index.
using RunJobs = std::function<std::vector<double>(std::span<const double> request)>;

/// Every rank of MPI_COMM_WORLD calls this with the same `count` and `job`. The first rank runs
/// `lead`, and the others take their share of the jobs until it returns.
void share_jobs(int count, const SharedJob& job, const std::function<void(const RunJobs&)>& lead);

}  // namespace graze::parallel
