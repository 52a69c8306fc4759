#include "study/task.hpp"

#include <algorithm>

namespace graze::study {

std::vector<TaskId> inputs_of(const Task& task) {
  std::vector<TaskId> inputs;
  if (task.kind == TaskKind::sections || task.kind == TaskKind::outer_seeds ||
      task.kind == TaskKind::search)
    return inputs;
  for (const Job& job : task.jobs) inputs.push_back(job.source);
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  return inputs;
}

Finding without_points(Finding finding, const std::vector<OrbitIndex>& omitted) {
  for (auto point = omitted.rbegin(); point != omitted.rend(); ++point) {
    auto& special = finding.curves.at(point->curve).special;
    special.erase(special.begin() + point->index);
  }
  return finding;
}

}  // namespace graze::study
