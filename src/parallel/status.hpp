// How a run is doing, for a process that is not part of it.
#pragma once

#include <filesystem>
#include <string>

namespace graze::parallel {

/// Whole lines: the progress, time left and failed curves of a run that is going or has stopped, or
/// the summary of a finished result. Throws formats::InputError if there is neither. Needs no MPI.
std::string describe_status(const std::filesystem::path& result);

class CheckpointPaths;

/// The coordinator's side. A failure is ignored, because the run can do without.
void post_status(const CheckpointPaths& paths, bool running, const std::string& text);

/// For a command that reads `result`. Throws formats::InputError if a run has still to write it,
/// and returns a warning if one is to replace it.
std::string note_unfinished_run(const std::filesystem::path& result);

}  // namespace graze::parallel
