// How well a mesh serves a computed orbit.
#pragma once

#include <span>
#include <vector>

#include "orbit/collocation/linear_solver.hpp"

namespace graze::orbit {

struct Coarseness {
  /// For each interval, its length over the longest that would meet the tolerance there.
  model::Buffer ratios;
  /// Whether those are for the damped nodes, which the orbit has or should be given.
  bool damped = false;
};

/// Two things count: the polynomial's error anywhere in the interval, relative to the states'
/// `scales`, which is estimated from its defect at the ends; and the error in the interval's share
/// of the Floquet multipliers, which is estimated from the Jacobian's eigenvalues.
///
/// `problem` must have been evaluated last at `orbit`, and `linear` factored there.
Coarseness coarseness(const Collocation& problem, LinearSolver& linear, const Orbit& orbit,
                      std::span<const double> scales, double tolerance);

}  // namespace graze::orbit
