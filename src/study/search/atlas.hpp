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
  continuation::Path path;
  orbit::Orbit seed;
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
  /// Sets the key, the witness, and whether it is promised.
  void explain(double value, const simulation::Motion& motion, Attractor& row) const;
  /// Whether the motion lies on a branch that is listed or kept.
  [[nodiscard]] bool has(double value, const simulation::Motion& motion) const;

  [[nodiscard]] const std::deque<TracedArc>& arcs() const { return arcs_; }
  /// Those of the listed and the kept branches.
  [[nodiscard]] std::vector<StableArc> arcs_in_result() const;
  /// A few stable orbits of one period on each kept branch.
  [[nodiscard]] std::vector<Lead> leads() const;
  std::vector<FoundBranch> take_kept();

 private:
  struct Branch {
    FoundBranch found;
    bool kept = false;
    std::optional<bool> left_to_follow = {};
  };

  [[nodiscard]] bool is_asked_for(const simulation::Motion& motion) const;
  [[nodiscard]] bool may_be_listed(double value, const simulation::Motion& motion) const;
  [[nodiscard]] const TracedArc* arc_with(double value, const simulation::Motion& motion) const;
  [[nodiscard]] bool is_in_result(const TracedArc& arc, double value) const;
  void trace(double value, const simulation::Motion& motion);
  void add_arcs(const continuation::Path& piece, int branch);

  continuation::Engine& engine_;
  const Study& study_;
  simulation::Integrator& integrator_;
  const Listed& listed_;
  continuation::Range vary_;
  bool point_symmetry_;
  std::vector<Branch> branches_;
  std::vector<CurveSummary> kept_;  // Only their spans and arcs, for knowing their images.
  std::deque<TracedArc> arcs_;
  std::map<int, std::vector<std::pair<double, simulation::Extent>>> failures_;  // By periods.
};

}  // namespace graze::study
