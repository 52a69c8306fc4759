#include "parallel/assembly.hpp"

#include <algorithm>

#include "continuation/newton/petsc_session.hpp"
#include "parallel/ranks/world.hpp"

namespace graze::parallel {

namespace {

/// Each job waits for the disk once, and holds its rows in memory.
constexpr std::int64_t kSmallestBlock = std::int64_t{1} << 20;
constexpr std::int64_t kLargestBlock = std::int64_t{16} << 20;

}  // namespace

std::vector<Job> plan_assembly(const RunContext& context, const TaskTable& tasks,
                               const std::filesystem::path& path, int workers) {
  study::Outline outline = tasks.outline();
  results::ResultPlan plan{{},
                           std::move(outline.doubts),
                           {{"fingerprint", context.identity.hexadecimal()},
                            {"graze_version", GRAZE_VERSION},
                            {"petsc_version", continuation::PetscSession::version()},
                            {"mpi_version", mpi_version()}}};
  std::ranges::stable_sort(plan.doubts, {}, &study::Doubt::study);
  for (const auto& [task, finding, omitted] : outline.entries) {
    const results::Tally& tally = tasks.entry(task).tallies.at(finding);
    plan.findings += {tally.rows_without(omitted), tally.messages};
  }
  const results::ResultLayout layout =
      results::lay_out_result(path, context.studies, context.source, plan);

  const results::RowSizes sizes(context.studies, context.source.derived);
  const std::int64_t block =
      std::clamp(sizes.bytes(plan.findings.rows) / workers, kSmallestBlock, kLargestBlock);
  std::vector<Job> jobs;
  WriteJob* open = nullptr;
  results::RowCounts before;
  for (const auto& [task, finding, omitted] : outline.entries) {
    if (open == nullptr || sizes.bytes(open->rows) >= block) {
      open = &std::get<WriteJob>(jobs.emplace_back(WriteJob{{}, before, {}, layout}));
    }
    const TaskTable::Entry& entry = tasks.entry(task);
    open->pieces.push_back({task.study, entry.location, finding, omitted});
    const results::RowCounts rows = entry.tallies[finding].rows_without(omitted);
    open->rows += rows;
    before += rows;
  }
  return jobs;
}

}  // namespace graze::parallel
