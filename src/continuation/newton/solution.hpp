#pragma once

#include <optional>
#include <vector>

#include "continuation/newton/metric.hpp"
#include "orbit/adaptation/encounters.hpp"
#include "orbit/adaptation/margins.hpp"
#include "orbit/floquet/floquet.hpp"

namespace graze::continuation {

/// A solution on a curve, with what the follower needs to know of it. Its orbit includes the
/// variations and the hidden parameters of orbit/equations.hpp.
struct Solution {
  orbit::Orbit orbit;
  Metric metric;
  orbit::Vector tangent;  ///< Of length 1. Node values move with the mesh.
  orbit::Vector motion;  ///< The same at fixed phases, where it does not depend on the breakpoints.
  double speed = 0;      ///< The length of `motion`.
  /// The sign of the Jacobian's determinant with the tangent as its last row. While the breakpoints
  /// stay the same, it changes only where the curve crosses another.
  int orientation = 1;
  orbit::Multipliers multipliers;  ///< Of the span.
  double rise = 0;                 ///< Along a branch whose peaks are sought, their test function.

  // From CurveSolver::assess:
  model::Buffer coarseness;
  bool needs_damped_nodes = false;  ///< Which its orbit lacks. The coarseness is for those.
  std::vector<orbit::Encounter> encounters;
  std::optional<orbit::Margins> margins;  ///< If CurveSolver::minds_margins.
  double worst_coarseness = 0;
  bool obeys_switches = true;

  /// The rate of the k-th free parameter along the tangent.
  [[nodiscard]] double rate(int k) const { return tangent[metric.layout().parameter(k)]; }
  [[nodiscard]] double parameter_scale(int k) const { return metric.scales[orbit.states + k]; }
  /// The same rate in the parameter's scale, for a unit of motion.
  [[nodiscard]] double slope(int k) const { return rate(k) / (parameter_scale(k) * speed); }

  void reverse() {
    orientation = -orientation;
    rise = -rise;
    for (double& value : tangent) value = -value;
    for (double& value : motion) value = -value;
    if (!margins) return;
    for (orbit::Margin& margin : margins->list) margin.rate = -margin.rate;
  }
};

}  // namespace graze::continuation
