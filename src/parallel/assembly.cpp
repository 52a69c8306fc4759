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
                           std::move(outline.notes),
                           {{"fingerprint", context.identity.hexadecimal()},
                            {"graze_version", GRAZE_VERSION},
                            {"petsc_version", continuation::PetscSession::version()},
                            {"mpi_version", mpi_version()}}};
  std::ranges::stable_sort(plan.doubts, {}, &study::Doubt::study);
  const auto tally_of = [&](const study::Outline::Entry& entry) -> const results::Tally& {
    return tasks.entry(entry.task).tallies.at(entry.finding);
  };
  for (const study::Outline::Entry& entry : outline.entries)
    plan.findings += {tally_of(entry).rows_without(entry.omitted), tally_of(entry).messages};
  auto curves = outline.curve_rows([&](const auto& entry) { return tally_of(entry).rows.curves; });
  const results::ResultLayout layout =
      results::lay_out_result(path, context.studies, context.source, plan);

  const results::RowSizes sizes(context.studies, context.source.derived);
  const std::int64_t block =
      std::clamp(sizes.bytes(plan.findings.rows) / workers, kSmallestBlock, kLargestBlock);
  std::vector<Job> jobs;
  WriteJob* open = nullptr;
  results::RowCounts before;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    if (open == nullptr || sizes.bytes(open->rows) >= block) {
      open = &std::get<WriteJob>(jobs.emplace_back(WriteJob{{}, before, {}, layout}));
    }
    const study::Outline::Entry& entry = outline.entries[k];
    open->pieces.push_back({entry.task.study, tasks.entry(entry.task).location, entry.finding,
                            entry.omitted, std::move(curves[k])});
    const results::RowCounts rows = tally_of(entry).rows_without(entry.omitted);
    open->rows += rows;
    before += rows;
  }
  return jobs;
}

}  // namespace graze::parallel
