#include "study/task.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace graze::study {

std::vector<TaskId> inputs_of(const Task& task) {
  std::vector<TaskId> inputs;
  if (task.kind == TaskKind::sections || task.kind == TaskKind::outer_seeds ||
      task.kind == TaskKind::search || task.kind == TaskKind::basin_tile)
    return inputs;
  for (const Job& job : task.jobs) inputs.push_back(job.source);
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  return inputs;
}

std::string describe(const Task& task, const Study& study) {
  const auto place = [](const Slot& slot) {
    return slot.section == kNoSection ? "a scouting section"
                                      : fmt::format("section {}", slot.section);
  };
  const Job& first = task.jobs.at(0);
  std::string where = place(first.slot);
  if (task.jobs.back().slot.index != first.slot.index)
    where += " to " + place(task.jobs.back().slot);
  const auto what = [&]() -> std::string {
    switch (task.kind) {
      case TaskKind::sections:
        return "";
      case TaskKind::side_branches:
        return "side branches of ";
      case TaskKind::locus:
        return fmt::format("the locus through a {} of ", name(first.point));
      case TaskKind::verdicts:
        return "the verdicts on ";
      case TaskKind::outer_seeds:
        return "the search for isolas beyond ";
      case TaskKind::attractors:
        return "the search for attractors in ";
      case TaskKind::basin_tile:
      case TaskKind::basin_map:
        return "the basins of ";
      default:
        return "further branches of ";
    }
  };
  return fmt::format("{}, {}{}", study.name, what(), where);
}

Finding without_points(Finding finding, const std::vector<OrbitIndex>& omitted) {
  for (auto point = omitted.rbegin(); point != omitted.rend(); ++point) {
    auto& special = finding.curves.at(point->curve).special;
    special.erase(special.begin() + point->index);
  }
  return finding;
}

Finding with_curves(Finding finding, const std::vector<std::int64_t>& rows) {
  for (std::size_t k = 0; k < rows.size(); ++k) finding.attractors.at(k).curve = rows[k];
  return finding;
}

}  // namespace graze::study
