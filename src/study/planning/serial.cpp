#include "study/planning/serial.hpp"

#include "study/planning/planner.hpp"
#include "study/tasks/worker.hpp"

namespace graze::study {

Findings run_serially(const Study& study, const std::function<void(const Outcome&)>& seen) {
  Planner planner({&study, 1});
  Worker worker({&study, 1});
  MemoryStore store;
  while (const std::optional<Task> task = planner.next()) {
    const auto outcome = std::make_shared<Outcome>(worker.run(*task, store));
    store.outcomes[task->id] = outcome;
    if (seen) seen(*outcome);
    planner.finish(task->id, outcome->digest);
  }
  Outline outline = planner.outline();
  const auto finding_of = [&](const Outline::Entry& entry) -> Finding& {
    return store.outcomes.at(entry.task)->findings[entry.finding];
  };
  const auto rows = outline.curve_rows(
      [&](const Outline::Entry& entry) { return std::ssize(finding_of(entry).curves); });
  Findings all{{}, std::move(outline.doubts), std::move(outline.notes)};
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Outline::Entry& entry = outline.entries[k];
    all.findings.push_back(
        with_curves(without_points(std::move(finding_of(entry)), entry.omitted), rows[k]));
  }
  return all;
}

}  // namespace graze::study
