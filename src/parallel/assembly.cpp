#include "parallel/assembly.hpp"

#include <algorithm>

#include "continuation/newton/petsc_session.hpp"
#include "parallel/ranks/world.hpp"

namespace graze::parallel {

namespace {

/// Each job opens the file, waits for the disk, and leaves fragments at the ends of every column.
constexpr std::int64_t kLeastBytesInJob = std::int64_t{1} << 20;

int jobs_for(std::int64_t bytes, int workers) {
  return static_cast<int>(std::clamp<std::int64_t>(bytes / kLeastBytesInJob, 1, workers));
}

}  // namespace

AssemblyPlan plan_assembly(const RunContext& context, std::vector<ListedGroup> groups,
                           int workers) {
  study::GroupJoiner joiner(context.studies);
  std::vector<Listing*> listings;
  for (ListedGroup& listed : groups) {
    for (Listing& listing : listed.listings) listings.push_back(&listing);
    for (const int k : joiner.add(listed.group)) listings.push_back(&listed.cusp_listings.at(k));
  }
  AssemblyPlan plan{{{},
                     joiner.doubts(),
                     joiner.notes(),
                     {{"fingerprint", context.identity.hexadecimal()},
                      {"graze_version", GRAZE_VERSION},
                      {"petsc_version", continuation::PetscSession::version()},
                      {"mpi_version", mpi_version()},
                      {"vector_instructions", context.vector_paths}}},
                    {}};
  for (const Listing* listing : listings) plan.result.findings += listing->tally;

  const results::RowSizes sizes(context.studies, context.source.derived);
  const std::int64_t total = sizes.bytes(plan.result.findings.rows);
  const int parts = jobs_for(total, workers);
  results::RowCounts before;
  auto next = listings.begin();
  for (int part = 0; part < parts; ++part) {
    WriteJob& job = plan.jobs.emplace_back(WriteJob{{}, before, part, parts});
    const std::int64_t end = total / parts * (part + 1);
    for (; next != listings.end() && (part + 1 == parts || sizes.bytes(before) < end); ++next) {
      before += (*next)->tally.rows;
      job.listings.push_back({{(*next)->tally.rows, {}}, std::move((*next)->pieces)});
    }
  }
  return plan;
}

std::vector<Job> plan_reading_back(const formats::PagedFile& file,
                                   const formats::Checksums& checksums, int workers) {
  // A job is not given up, so it must be short.
  constexpr std::int64_t kMostPages = 1024;
  const std::int64_t pages = file.size / formats::kPageSize / jobs_for(file.size, workers) + 1;
  const std::int64_t stride = std::min(pages, kMostPages) * formats::kPageSize;
  std::vector<Job> jobs;
  for (std::int64_t first = 0; first < file.size; first += stride)
    jobs.emplace_back(ReadBackJob{file.path, checksums.body.within({first, first + stride})});
  return jobs;
}

}  // namespace graze::parallel
