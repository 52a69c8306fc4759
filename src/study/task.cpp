#include "study/task.hpp"

#include <algorithm>

namespace graze::study {

std::vector<TaskId> inputs_of(const Task& task) {
  std::vector<TaskId> inputs;
  if (task.kind == TaskKind::sections || task.kind == TaskKind::outer_seeds) return inputs;
  for (const Job& job : task.jobs) inputs.push_back(job.source);
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  return inputs;
}

}  // namespace graze::study
