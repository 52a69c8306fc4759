#include "parallel/given_up.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "formats/wording.hpp"

namespace graze::parallel {

std::string note_given_up(const CheckpointPaths& paths, const std::vector<GivenUp>& tasks) {
  constexpr std::size_t kMostNoted = 1000;
  std::map<std::uint64_t, int> before;
  std::istringstream lines(read_sealed(paths.given_up()).value_or(""));
  for (std::uint64_t hash = 0; lines >> hash;) lines >> before[hash];

  std::string noted;
  for (std::size_t k = 0; k < std::min(tasks.size(), kMostNoted); ++k)
    noted += fmt::format("{} {}\n", tasks[k].key.hash, before[tasks[k].key.hash] + 1);
  if (!tasks.empty() || !before.empty()) write_sealed(paths.given_up(), noted);
  if (tasks.empty()) return "";

  const GivenUp& worst = *std::ranges::max_element(tasks, {}, [&](const GivenUp& task) {
    return std::pair(before[task.key.hash], task.seconds);
  });
  const std::string time = formats::duration_text(worst.seconds);
  if (before[worst.key.hash] == 0) {
    return fmt::format("Gave up {}, to be started again; the longest ({}) had run for {}.\n",
                       formats::counted(std::ssize(tasks), "running task"), worst.description,
                       time);
  }
  return fmt::format(
      "WARNING: {} attempts in a row have given up the same task ({}), this one after {}. The run "
      "cannot finish unless an attempt lasts longer: raise --max-time or the job's time limit, or "
      "narrow the study's windows.\n",
      before[worst.key.hash] + 1, worst.description, time);
}

}  // namespace graze::parallel
