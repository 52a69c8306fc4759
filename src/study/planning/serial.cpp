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
  Findings all{{}, std::move(outline.doubts)};
  for (const Outline::Entry& entry : outline.entries) {
    all.findings.push_back(without_points(
        std::move(store.outcomes.at(entry.task)->findings[entry.finding]), entry.omitted));
  }
  return all;
}

}  // namespace graze::study
