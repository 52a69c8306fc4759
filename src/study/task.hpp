// A task is a pure piece of work: its outcome depends on the study and the task alone, never on
// who runs it or on what ran before.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <vector>

#include "study/finding.hpp"

namespace graze::study {

/// The same in every run of the same studies, on any number of ranks.
struct TaskId {
  std::int32_t study = 0;
  std::int32_t group = 0;  ///< Sections that share their loci form a group.
  std::int32_t round = 0;
  std::int32_t index = 0;

  auto operator<=>(const TaskId&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(study, group, round, index);
  }
};

struct Task {
  TaskId id;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(id);
  }
};

/// The little that the planner needs to know of an outcome.
struct Digest {
  template <class Archive>
  void serialize(Archive& archive) {
    archive();
  }
};

struct Outcome {
  std::vector<Finding> findings;
  Digest digest;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(findings, digest);
  }
};

/// Gives a task the outcomes of the finished tasks that it starts from.
class OutcomeStore {
 public:
  virtual ~OutcomeStore() = default;
  virtual std::shared_ptr<const Outcome> load(const TaskId& id) = 0;
};

/// The finished tasks whose outcomes `task` will load.
std::vector<TaskId> inputs_of(const Task& task);

}  // namespace graze::study
