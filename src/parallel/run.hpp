// Runs studies over the ranks of MPI_COMM_WORLD, into one result file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "results/result_source.hpp"
#include "study/study.hpp"

namespace graze::parallel {

struct RunOptions {
  std::filesystem::path output;
  bool force = false;  ///< Replace a finished result, or the checkpoint of another study.
  /// Stop this many seconds into the run.
  std::optional<double> max_seconds = {};
};

/// The values are the program's exit statuses.
enum class RunStatus : std::uint8_t {
  complete = 0,
  doubtful = 3,  ///< The result is written, but curves ended early or a study may be incomplete.
  stopped = 75,  ///< By a signal or the time budget. The same call resumes.
};

struct RunSummary {
  RunStatus status = RunStatus::complete;  ///< The same on every rank.
  std::string text;  ///< Whole lines for the user. Empty on all ranks but the first.
};

/// Every rank calls this with the same arguments, in a live continuation::PetscSession. The studies
/// share one model. Progress and warnings go to the first rank's standard error.
///
/// A failure is thrown on every rank alike, so only the first should print it: formats::InputError
/// for an output that cannot be used, and std::runtime_error for the rest, such as a full disk.
RunSummary run_studies(std::span<const study::Study> studies, const results::ResultSource& source,
                       const RunOptions& options);

/// Throws what `run_studies` would if the output is a finished result or cannot be written. For a
/// command that does long work of its own first. Every rank calls it.
void check_output(const RunOptions& options);

}  // namespace graze::parallel
