#pragma once

#include <span>

#include "continuation/events/path.hpp"
#include "study/task.hpp"

namespace graze::study {

/// Turns the paths that a task traces into its outcome: findings for the result, and their
/// summaries for the planner. It has each curve audited.
class Recorder {
 public:
  Recorder(continuation::Engine& engine, const Study& study, const Task& task)
      : engine_(engine), study_(study), task_(task) {}

  /// Each piece within the window becomes a finding, and the folds outside it another. A path
  /// without points is a curve that could not be started.
  void add_branch(continuation::Path path, const Slot& slot, int depth);
  /// The same for several. Their pieces that end in a junction, as the two halves of a side branch
  /// do, share a finding.
  void add_branches(std::vector<continuation::Path> paths, const Slot& slot, int depth);
  /// All its pieces become a single finding.
  void add_locus(continuation::Path path, const Slot& slot, int depth);
  /// Folds that the slot's branches must have.
  void add_outer_seeds(const std::vector<orbit::Orbit>& folds, const continuation::Range& vary,
                       const Slot& slot);
  void add_verdicts(std::vector<Verdict> verdicts);
  void add_report(SearchReport report, const Slot& slot);
  void add_leads(const std::vector<Lead>& leads, const Slot& slot);
  void add_basins(BasinMap map, const Slot& slot);
  void add_target(LocatedPoint target) { outcome_.digest.targets.push_back(std::move(target)); }

  void add_bounded(double place) { outcome_.digest.bounded.push_back(place); }

  /// How much has been recorded, and how much of it tracing again with more care might mend.
  struct Tally {
    std::size_t findings = 0;
    std::size_t seeds = 0;
    std::size_t targets = 0;
    std::size_t bounded = 0;
    int faults = 0;
    int early_ends = 0;
    int curves = 0;
  };
  [[nodiscard]] Tally tally() const;
  /// Forgets all that has been recorded since.
  void go_back(const Tally& earlier);

  Outcome finish() { return std::move(outcome_); }

 private:
  void add_without_curves(Finding finding);
  void open(const continuation::Path& path, const Slot& slot, int depth);
  void add_piece(continuation::Path piece, int depth);
  void add_outside(const continuation::Path& path);
  void add_doubts(const continuation::Curve& curve, const std::vector<continuation::Range>& ranges,
                  std::span<const orbit::Orbit> orbits);
  int keep(const orbit::Orbit& orbit);

  continuation::Engine& engine_;
  const Study& study_;
  const Task& task_;
  int faults_ = 0;
  int early_ends_ = 0;
  int curves_ = 0;
  Outcome outcome_;
};

}  // namespace graze::study
