#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "parallel/tasks/messages.hpp"
#include "parallel/tasks/sharing.hpp"
#include "study/planning/planner.hpp"

namespace graze::parallel {

/// A table of tasks: which comes next, and where the outcomes of finished ones lie. The planner
/// asks for the same tasks in every run, so resuming is answering them from records. The
/// coordinator has one for the run, and a rank has one for a group that it completes alone.
class TaskTable {
 public:
  /// The coordinator's. `studies` must outlive it.
  TaskTable(std::span<const study::Study> studies, int workers);
  TaskTable(std::span<const study::Study> studies, const GroupJob& job);

  /// Offers a task that an earlier run finished.
  void recall(const RecordHead& head, const Location& record);
  /// Work that can start now: a RecallJob, or a ComputeJob or GroupJob that writes into `series`.
  std::optional<Job> next(int series);
  void finish(Receipt receipt);
  void finish(GroupReport report);

  /// Whether it has no tasks left, and waits for none but those of GroupJobs.
  [[nodiscard]] bool done() const { return planner_.done(); }
  /// What has been done, with the groups completed since the last call, in order.
  GroupReport take_report();
  [[nodiscard]] Standing standing() const;

 private:
  struct Entry {
    Location location;
    int version = kCheckpointVersion;
    std::vector<results::Tally> tallies;  // Until its group is complete.
  };

  std::optional<Job> next_task(int series);
  GroupJob give_away(int series);
  [[nodiscard]] std::vector<Listing> list(const study::Outline& outline) const;
  void complete(study::CompleteGroup group);

  std::span<const study::Study> studies_;
  study::Planner planner_;
  std::optional<Sharing> sharing_;
  std::map<TaskKey, std::pair<int, Location>> recalled_;  // With their versions.
  std::map<study::TaskId, Entry> finished_;
  std::map<study::GroupId, std::map<int, double>> longest_of_round_;
  std::vector<ListedGroup> complete_;
  Standing standing_;
};

}  // namespace graze::parallel
