#pragma once

#include <functional>
#include <map>
#include <vector>

#include "study/task.hpp"

namespace graze::study {

struct MemoryStore : OutcomeStore {
  std::map<TaskId, std::shared_ptr<Outcome>> outcomes;
  std::shared_ptr<const Outcome> load(const TaskId& id) override { return outcomes.at(id); }
};

struct Findings {
  std::vector<Finding> findings;  ///< In the order of a result.
  std::vector<Doubt> doubts;
  std::vector<Note> notes;
};

/// A whole study in this process and in memory. It needs a live continuation::PetscSession.
/// `seen` is shown each task's outcome.
Findings run_serially(const Study& study, const std::function<void(const Outcome&)>& seen = {});

}  // namespace graze::study
