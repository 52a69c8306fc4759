// Completes one group of sections, in rounds of tasks. The first round traces the sections and
// the scouts, and looks for outer seeds. Each later one is the first of these that has anything to
// do:
//
//   1. follow side branches, and the branches through their junctions and through outer seeds;
//   2. trace the branch through each point where a locus crosses a section that lacks it, which is
//      an isola or a pair of folds that was passed over;
//   3. search where the audit of a section finds that an orbit is lacking;
//   4. follow loci from special points that none passes through;
//   5. follow the cusps in a third parameter;
//   6. search a spread of the sections for attractors, and carry the branches so found to the rest;
//   7. give the verdicts on the smoothing;
//   8. compute the basins of attraction in tiles, and then join those.
//
// A round is planned only from whole earlier rounds, taken in the order of their tasks.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "study/audit/section_audit.hpp"
#include "study/planning/crossings.hpp"
#include "study/planning/layout.hpp"
#include "study/planning/planner.hpp"
#include "study/planning/search_account.hpp"
#include "study/planning/spread.hpp"

namespace graze::study {

class Group {
 public:
  /// `id` gives the study and the group. `seeds` start branches of the first slot that the ends of
  /// the window do not lead to.
  Group(const Study& study, TaskId id, std::vector<Job> seeds = {});
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;

  /// Once every task of the last round has finished. No tasks means that the group is complete.
  std::vector<Task> next_round();
  /// Returns whether that was the round's last task.
  bool finish(int index, Digest digest, Progress& progress);

  /// Once complete: all but the cusp loci, which other groups may share.
  void add_to(Outline& outline, SearchAccount& account) const;
  [[nodiscard]] const std::vector<RegisteredCurve>& cusp_loci() const { return cusp_loci_; }
  /// Once complete: the seeds for a group that is to have this slot's branches again.
  [[nodiscard]] std::vector<Job> seeds_of(const Slot& slot) const;
  [[nodiscard]] const GroupLayout& layout() const { return layout_; }

 private:
  void plan();
  void plan_sections();
  void plan_switches();
  void plan_repairs();
  void plan_searches();
  void plan_loci();
  void plan_resonances();
  void plan_cusp_loci();
  void plan_attractors();
  void plan_carries();
  void plan_verdicts();
  void plan_basins();
  void add_tasks(TaskKind kind, const std::vector<Job>& jobs, int per_task);

  /// A job for each of the slot's findings with curves.
  void add_listed_jobs(const Slot& slot, std::vector<Job>& jobs) const;

  void absorb(const Task& task, Digest digest);
  void absorb_leads(const Task& task, const std::vector<Lead>& leads);
  void add_attractors(const Slot& slot, Outline& outline, SearchAccount& account) const;
  void confirm(const Slot& slot, const LocatedPoint& target);
  void doubt(const std::string& what, const LocatedPoint& located, const Slot& slot);
  [[nodiscard]] bool is_listed(const Slot& slot) const {
    return layout_.listed && slot.section != kNoSection;
  }
  /// Where its branches run into chatter.
  [[nodiscard]] std::vector<double> chatter_in(const Slot& slot) const;
  /// What the audit of a finished section has against it.
  [[nodiscard]] std::vector<std::string> doubts_of(const Slot& slot) const;
  /// As opposed to none, or those that serve the verdicts alone.
  [[nodiscard]] bool has_own_loci() const { return study_.loci && layout_.listed; }
  [[nodiscard]] bool wants_locus(const RegisteredCurve& entry, int located) const;

  const Study& study_;
  TaskId id_;
  GroupLayout layout_;
  std::vector<Job> seeds_;
  std::vector<Slot> crossed_slots_;  // Those within the loci's range, in order of value.

  std::vector<Task> round_;
  std::vector<Digest> digests_;
  int unfinished_ = 0;

  std::vector<std::vector<RegisteredCurve>> branches_;  // For each slot.
  struct Audit {
    bool current = false;  // No branch has been added since `lacks` were found.
    std::vector<Lack> lacks;
    int searches = 0;
    std::vector<double> searched;
    std::vector<double> bounded;
    std::vector<Lead> leads;  // To the branches that time integration has added.
  };
  std::vector<Audit> audits_;  // For each slot.
  bool paired_;                // Whether each orbit has the image -x.
  std::vector<RegisteredCurve> loci_;
  std::vector<RegisteredCurve> cusp_loci_;
  std::map<int, std::vector<Crossing>> unexplained_;  // By slot.
  struct Searched {
    TaskId task;
    int finding = 0;
    SearchReport report;
  };
  bool has_searched_ = false;
  std::map<int, Searched> searched_;  // By slot.
  Carrier carrier_{study_, layout_};
  std::optional<TaskId> verdicts_;
  bool has_tiles_ = false;
  std::vector<std::vector<Job>> tiles_;  // Of each plane that is still to be joined.
  std::vector<TaskId> basins_;
  std::vector<std::string> doubts_;
};

}  // namespace graze::study
