#include "parallel/status.hpp"

#include <fmt/format.h>

#include <ctime>
#include <sstream>

#include "formats/input_error.hpp"
#include "formats/wording.hpp"
#include "parallel/checkpoint/checkpoint.hpp"
#include "results/result_summary.hpp"

namespace graze::parallel {

namespace {

/// `posted` starts with the line "RUNNING HOST TIME".
std::string describe_unfinished(const CheckpointPaths& paths, const std::string& posted) {
  constexpr double kSilenceOfTheDead = 60;
  bool running = false;
  std::string host;
  std::time_t time = 0;
  std::istringstream(posted) >> running >> host >> time;
  const double age = std::max(std::difftime(std::time(nullptr), time), 0.0);
  // Some cluster file systems keep each machine's locks to itself.
  const bool alive =
      CheckpointLock::is_held(paths) || (running && host != host_name() && age < kSilenceOfTheDead);
  const std::string state =
      alive ? "running on " + host
            : fmt::format("{} {} ago; the same command resumes it", running ? "killed" : "stopped",
                          formats::duration_text(age));
  return state + "\n" + posted.substr(posted.find('\n') + 1);
}

}  // namespace

std::string describe_status(const std::filesystem::path& result) {
  const CheckpointPaths paths(result);
  const std::string title = result.string() + ": ";
  if (const auto posted = read_sealed(paths.status())) {
    return title + describe_unfinished(paths, *posted);
  }
  if (CheckpointLock::is_held(paths)) return title + "running; it has not reported yet\n";
  std::error_code unreachable;
  if (std::filesystem::exists(result, unreachable)) {
    return title + "finished\n" + results::summarise_result(result).text;
  }
  if (std::filesystem::exists(paths.folder(), unreachable)) {
    return title + "stopped without a report; the same command resumes it\n";
  }
  throw formats::InputError({result}, "there is no such result, and no run has started it");
}

std::string note_unfinished_run(const std::filesystem::path& result) {
  std::error_code unreachable;
  if (!std::filesystem::exists(CheckpointPaths(result).identity(), unreachable)) return "";
  const std::string advice = "; see graze status " + result.string();
  if (!std::filesystem::exists(result, unreachable))
    throw formats::InputError({result}, "does not exist until its run has finished" + advice);
  return result.string() + " may be from an earlier run, since another has not finished" + advice;
}

void post_status(const CheckpointPaths& paths, bool running, const std::string& text) try {
  write_sealed(paths.status(),
               fmt::format("{:d} {} {}\n{}", running, host_name(), std::time(nullptr), text));
} catch (const std::system_error&) {
  return;
}

}  // namespace graze::parallel
