#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "parallel/messages.hpp"
#include "study/planning/planner.hpp"

namespace graze::parallel {

/// How far a run has come, the work of earlier runs included.
struct Standing {
  study::Progress progress;
  double seconds = 0;                 ///< That the tasks took.
  std::size_t bytes = 0;              ///< That they take in the checkpoint.
  results::RowCounts rows;            ///< That they found, counting scouts and what was superseded.
  std::int64_t troubled = 0;          ///< Curves that ended early.
  std::vector<std::string> troubles;  ///< The first few of those.
};

/// The coordinator's table of tasks: which comes next, and where the outcomes of finished ones lie.
/// The planner asks for the same tasks in every run, so resuming is answering them from records.
class TaskTable {
 public:
  struct Entry {
    Location location;
    int version = kCheckpointVersion;
    std::vector<results::Tally> tallies;
  };

  /// `studies` must outlive it.
  explicit TaskTable(std::span<const study::Study> studies)
      : studies_(studies), planner_(studies) {}

  /// Offers a task that an earlier run finished.
  void recall(const RecordHead& head, const Location& record);
  /// For a task that can start now, a RecallJob, or a ComputeJob that writes into `series`.
  std::optional<Job> next(int series);
  void finish(Receipt receipt);

  [[nodiscard]] bool done() const { return planner_.done(); }
  [[nodiscard]] study::Outline outline() const { return planner_.outline(); }
  [[nodiscard]] const Entry& entry(const study::TaskId& id) const { return finished_.at(id); }
  [[nodiscard]] Standing standing() const;
  /// The time that the tasks would take on any number of ranks: the rounds of a group follow one
  /// another, and each lasts as long as its longest task.
  [[nodiscard]] double longest_chain() const;

 private:
  void note_troubles(const Receipt& receipt);

  std::span<const study::Study> studies_;
  study::Planner planner_;
  std::map<TaskKey, std::pair<int, Location>> recalled_;  // With their versions.
  std::map<study::TaskId, Entry> finished_;
  std::map<study::TaskId, double> longest_of_round_;
  Standing standing_;
};

}  // namespace graze::parallel
