// A task is a pure piece of work: its outcome depends on the study and the task alone, never on
// who runs it or on what ran before.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <vector>

#include "study/curve_summary.hpp"
#include "study/finding.hpp"
#include "study/study.hpp"

namespace graze::study {

/// A section of a group, or a scout: a section at an end of the loci's range that nobody asked for.
struct Slot {
  int index = 0;
  std::int64_t section = kNoSection;
  double value = 0;  ///< Of the loci's parameter.
};

/// One item of a task. Where it starts from an orbit, that is in an earlier task's outcome.
struct Job {
  Slot slot;
  TaskId source = {};
  int finding = 0;
  OrbitIndex orbit = {};
  continuation::PointKind point = continuation::PointKind::fold;  ///< What that orbit is.
  int depth = 0;                                                  ///< Of the curve to be traced.
};

enum class TaskKind : std::uint8_t {
  sections,       ///< Each slot's branches, from the ends of the window.
  outer_seeds,    ///< Folds on an end of the loci's range, as found from beyond it.
  side_branches,  ///< Those born at a branch point or a period doubling.
  parent,         ///< The branch on which a side branch ends, or an outer seed lies.
  branch,         ///< Through a special point.
  locus,          ///< Through a special point.
  repair,         ///< The branch through the point where a locus meets a slot.
  verdicts,       ///< The fates of the folds on the jobs' loci.
  search,         ///< Orbits at places where the audit misses one.
  attractors,     ///< Stable motions in one slot. The jobs are its listed findings.
  carry,          ///< Branches of a neighbour, in one slot after another. The jobs are as above.
  basin_tile,     ///< Some cells of a plane. The job's `finding` numbers the tile.
  basin_map,      ///< The jobs' tiles, put together.
};

struct Task {
  TaskId id;
  TaskKind kind = TaskKind::sections;
  std::vector<double> parameters;  ///< The group's.
  /// In which the slots differ: the loci's range. Without loci, slots are found by their section.
  Window second;
  bool has_loci = false;
  bool listed = true;  ///< Whether the group's branches belong in the result.
  std::vector<Job> jobs;
  std::vector<Slot> marks;          ///< Where a locus is to have a point.
  std::vector<double> places = {};  ///< Of a search or a plane, in the varied parameter.
  std::vector<Lead> leads = {};     ///< For a search, or for the first slot of a carry.
};

/// What the planner needs to know of an outcome.
struct Digest {
  std::vector<CurveSummary> summaries;  ///< One for each finding.
  /// For each job of a repair, the point of the locus; with an empty fingerprint if it was not
  /// found.
  std::vector<LocatedPoint> targets;
  std::vector<double> bounded = {};  ///< The places of a search at which all motions were drawn in.
  std::optional<SearchReport> report = {};  ///< Its rows are also the last finding.
  std::vector<Lead> leads = {};
};

struct Outcome {
  std::vector<Finding> findings;
  std::vector<orbit::Orbit>
      seeds;  ///< Orbits that later tasks may need, and that no finding holds.
  Digest digest;
};

/// `omitted` are in the order of the curves, and along each.
Finding without_points(Finding finding, const std::vector<OrbitIndex>& omitted);

/// `rows` are those of the curves that its attractors lie on.
Finding with_curves(Finding finding, const std::vector<std::int64_t>& rows);

/// Not a std::runtime_error, which would end only one curve.
struct Abandoned : std::exception {};

/// Gives a task the outcomes of the finished tasks that it starts from.
class OutcomeStore {
 public:
  virtual ~OutcomeStore() = default;
  virtual std::shared_ptr<const Outcome> load(const TaskId& id) = 0;
  /// Called at every Newton solve and step in time, so that the caller can attend to other
  /// business. To give the task up it throws Abandoned.
  virtual void attend() {}
};

/// Such as "tongue, the locus through a fold of section 3".
std::string describe(const Task& task, const Study& study);

/// The finished tasks whose outcomes `task` will load.
std::vector<TaskId> inputs_of(const Task& task);

}  // namespace graze::study
