// The branches through the stable orbits that time integration finds in one section. A listed
// branch keeps too few orbits to be compared with a motion, so it is traced again here, with the
// state at every point, and is then known by the ends of its arcs.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "continuation/events/path.hpp"
#include "simulation/integrator.hpp"
#include "study/curve_summary.hpp"
#include "study/study.hpp"

namespace graze::study {

/// The findings of a section that the result has so far.
using Listed = std::vector<const CurveSummary*>;

/// One that the section lacked.
struct FoundBranch {
  std::vector<continuation::Path> paths;  ///< Two for the halves of a side branch.
  /// Traces them again, with the settings that the engine has then.
  std::function<std::vector<continuation::Path>()> trace;
};

class Atlas {
 public:
  struct Sample {
    double value = 0;
    simulation::States states;  ///< At the phase 0: the orbit's, and its known images'.
  };
  struct TracedArc {
    int branch = 0;
    Witness witness;
    std::vector<Sample> samples;  ///< From its low end to its high end.
  };

  /// The arguments must outlive it.
  Atlas(continuation::Engine& engine, const Study& study, simulation::Integrator& integrator,
        const Listed& listed);

  /// Puts a motion on its branch if it is a stable orbit that the study asks for or may list
  /// already. A branch that is asked for and not listed is kept.
  void add(double value, const simulation::Motion& motion);
  /// Follows the side branches of the branches so far, and theirs, and keeps those that are stable
  /// somewhere. It gives up after so much of the engine's work in all.
  void add_side_branches(double most_work);
  /// Sets the key, the witness, and whether it is promised.
  void explain(double value, const simulation::Motion& motion, Attractor& row) const;
  /// Whether the motion lies on a branch that is listed or kept.
  [[nodiscard]] bool has(double value, const simulation::Motion& motion) const;

  [[nodiscard]] const std::deque<TracedArc>& arcs() const { return arcs_; }
  /// Those of the listed and the kept branches.
  [[nodiscard]] std::vector<StableArc> arcs_in_result() const;
  /// The states at this value on the chords of the arcs of one period, with their images.
  [[nodiscard]] simulation::States states_at(double value) const;
  /// A few stable orbits of one period on each kept branch.
  [[nodiscard]] std::vector<Lead> leads() const;
  std::vector<FoundBranch> take_kept();

  /// A motion that leaves an offset free is one of a family. It becomes the member that a branch
  /// would have, if that is stable.
  void centre(double value, simulation::Motion& motion);

 private:
  struct Branch {
    FoundBranch found;
    bool kept = false;
    bool switched = false;
    std::optional<bool> left_to_follow = {};
  };

  [[nodiscard]] continuation::Range range_for(int periods) const;
  [[nodiscard]] bool is_asked_for(const simulation::Motion& motion) const;
  [[nodiscard]] bool nears_chatter(double value, const simulation::Motion& motion) const;
  [[nodiscard]] bool may_be_listed(double value, const simulation::Motion& motion) const;
  [[nodiscard]] const TracedArc* arc_with(double value, const simulation::Motion& motion) const;
  [[nodiscard]] bool is_in_result(const TracedArc& arc, double value) const;
  [[nodiscard]] bool has_junction_at(const continuation::CurvePoint& fork) const;
  void trace(double value, const simulation::Motion& motion);
  void add_branch(std::function<std::vector<continuation::Path>()> trace);
  void keep(int branch);
  void add_arcs(const continuation::Path& piece, int branch);

  continuation::Engine& engine_;
  const Study& study_;
  simulation::Integrator& integrator_;
  const Listed& listed_;
  continuation::Range vary_;
  bool point_symmetry_;
  std::deque<Branch> branches_;
  double side_work_ = 0;
  std::vector<CurveSummary> kept_;  // Only their spans and arcs, for knowing their images.
  std::deque<TracedArc> arcs_;
  std::map<int, std::vector<simulation::Extent>> failures_;  // By periods.
};

}  // namespace graze::study
