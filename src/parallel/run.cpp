#include "parallel/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <stdexcept>

#include "formats/input_error.hpp"
#include "parallel/checkpoint/hash.hpp"
#include "parallel/coordinator.hpp"
#include "parallel/ranks/vector_paths.hpp"
#include "results/result_reader.hpp"

namespace graze::parallel {

namespace fs = std::filesystem;

namespace {

StudyIdentity identity_of(std::span<const study::Study> studies,
                          const results::ResultSource& source) {
  constexpr std::size_t kLongestNames = 200;
  std::string names;
  for (const study::Study& study : studies) names += (names.empty() ? "" : ", ") + study.name;
  if (names.size() > kLongestNames) names = studies.front().name + " and others";
  std::string description = fmt::format("{} ({}), by graze {}", source.name, names, GRAZE_VERSION);
  std::ranges::replace(description, '\n', ' ');
  // The number of a structure's modes is chosen by computation, and may differ between releases.
  const model::Model& model = *studies.front().model;
  const std::string reduction = model.finer ? fmt::format("# {} states", model.states.size()) : "";
  // The seed is that of the first release, and must stay, so that its checkpoints resume.
  return {hash_of(source.resolved + reduction, hash_of("0.1.0")), description};
}

/// Whether there is something at the output that would be lost.
bool is_occupied(const fs::path& output) {
  std::error_code unreachable;
  const fs::file_status status = fs::status(output, unreachable);
  if (!output.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
    throw formats::InputError({output}, "the output must be the name of a file, such as result.h5");
  }
  return fs::exists(status) && fs::file_size(output) > 0;
}

[[noreturn]] void refuse_to_overwrite(const fs::path& output) {
  throw formats::InputError({output},
                            "exists already; choose another output, or replace it with --force");
}

/// Whether the output is this run's result, which a kill has left with its checkpoint.
bool is_own_result(const RunContext& context) try {
  return results::ResultReader(context.paths.result()).attribute("/", "fingerprint") ==
         context.identity.hexadecimal();
} catch (const formats::InputError&) {
  return false;
}

void check_output_here(const RunOptions& options) {
  const CheckpointPaths paths(options.output);
  const bool kept = is_occupied(options.output) && !options.force;
  std::error_code unreachable;
  if (kept && !fs::exists(paths.folder(), unreachable)) refuse_to_overwrite(options.output);
  if (paths.create_folder()) fs::remove(paths.folder(), unreachable);
}

RunSummary coordinate(const RunContext& context, const RunOptions& options) {
  Dispatcher dispatcher(context);
  std::error_code unreachable;
  const bool kept = is_occupied(options.output) && !options.force;
  if (kept && !(fs::exists(context.paths.folder(), unreachable) && is_own_result(context))) {
    refuse_to_overwrite(options.output);
  }

  Checkpoint checkpoint(context.paths, context.identity, options.force,
                        {.say = [](const std::string& line) { std::cerr << line + '\n'; }});
  if (!kept && is_occupied(options.output) && !options.force) {
    // Another run finished it while this one waited for the lock.
    checkpoint.remove();
    refuse_to_overwrite(options.output);
  }
  Coordinator coordinator(context, options, dispatcher, checkpoint);
  return kept ? coordinator.close() : coordinator.run();
}

}  // namespace

RunSummary run_studies(std::span<const study::Study> studies, const results::ResultSource& source,
                       const RunOptions& options) {
  const auto has_first_model = [&](const auto& study) { return study.model == studies[0].model; };
  if (studies.empty() || !std::ranges::all_of(studies, has_first_model)) {
    throw std::invalid_argument("a run needs one or more studies of one model");
  }
  const RunContext context{studies, source, CheckpointPaths(options.output),
                           identity_of(studies, source), vector_paths_of_ranks()};
  if (!ranks_agree_on(context.identity.fingerprint)) {
    throw formats::InputError(
        {source.name},
        "the ranks read different studies, or run different versions of graze; "
        "was the file changed as they started?");
  }
  if (world_rank() != 0) work_for_dispatcher(context);
  RunSummary summary;
  summary.status = RunStatus(on_first_rank([&] {
    summary = coordinate(context, options);
    return int(summary.status);
  }));
  return summary;
}

void check_output(const RunOptions& options) {
  on_first_rank([&] {
    check_output_here(options);
    return 0;
  });
}

}  // namespace graze::parallel
