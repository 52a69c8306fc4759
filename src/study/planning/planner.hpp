// Decides which tasks to run. It sees digests only, and what it decides does not depend on the
// order in which they arrive. So a run resumes by answering its tasks from stored digests.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "study/planning/outline.hpp"
#include "study/study.hpp"
#include "study/task.hpp"

namespace graze::study {

struct Progress {
  std::int64_t sections_done = 0;
  std::int64_t sections = 0;
  std::int64_t loci_done = 0;

  Progress& operator+=(const Progress& more) {
    sections_done += more.sections_done;
    sections += more.sections;
    loci_done += more.loci_done;
    return *this;
  }
};

class Planner {
 public:
  /// `studies` must outlive the planner.
  explicit Planner(std::span<const Study> studies);
  /// For a group that another planner has given away. That one counts its sections.
  Planner(std::span<const Study> studies, GroupId group);
  ~Planner();

  /// A task that can start now. None means that all is done, or that the rest waits for `finish`.
  std::optional<Task> next();
  void finish(const TaskId& id, Digest digest);

  /// The group that `next` would start, if it has no other task.
  [[nodiscard]] std::optional<GroupId> next_to_open() const;
  /// Leaves that group to another planner.
  GroupId give_away();

  [[nodiscard]] bool done() const;
  [[nodiscard]] Progress progress() const;
  /// The groups that have been completed since the last call.
  std::vector<CompleteGroup> take_complete();
  /// Once done, of the groups that have not been taken.
  [[nodiscard]] Outline outline() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graze::study
