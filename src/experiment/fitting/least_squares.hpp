// Bounded least squares that resists outliers. It minimises Cauchy's loss
//
//     sum_i  c^2 / 2  log(1 + (r_i / (c s_i))^2),        c = 2.385,
//
// which keeps 95 % of the efficiency of plain least squares under normal noise, while the pull of a
// far point fades as 1 / r. The noise scale s_i is that of the residual's group, from the median of
// |r|. Rounds alternate between new scales and a few steps of TAO's bounded trust-region method.
//
// A bracket is a residual that is known to lie within +-h. It counts twice: whole, against the
// scatter hypot(h / sqrt(3), s) of such a value, and by what lies beyond h, against s alone. Both
// have the pseudo-Huber loss, whose pull is bounded but does not fade. So a bracket decides what
// the other residuals leave open, however far off it starts, and cannot overrule what they
// determine.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace graze::experiment {

struct Unknown {
  double value = 0;  ///< Within the bounds.
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  double size = 1;  ///< A change that would be large.
};

struct Residual {
  double value = 0;            ///< NaN if it cannot be computed, which counts as a far outlier.
  std::vector<double> slopes;  ///< By each unknown.
};

struct LeastSquaresProblem {
  std::vector<Unknown> unknowns;
  std::vector<int> groups;  ///< Of each residual, from 0. A group has its own noise scale.
  std::vector<double> brackets = {};  ///< The h of the last residuals, which are brackets.
  std::function<std::vector<Residual>(std::span<const double> values)> residuals;
  double tolerance = 0.05;  ///< The step that may remain, in standard errors.
  int max_evaluations = 80;
  /// Whether the standard errors allow for residuals that all but decide an unknown.
  bool jackknife = true;
};

struct Estimate {
  double value = 0;
  double standard_error = 0;
  bool at_bound = false;
  /// False if the residuals hardly tell this value from one that differs by the unknown's size.
  bool determined = true;
};

struct LeastSquaresSummary {
  std::vector<Estimate> estimates;
  std::vector<Residual> residuals;
  std::vector<int> outliers;  ///< The residuals beyond five noise scales, other than brackets.
  int evaluations = 0;
  bool converged = false;
};

/// Needs a live continuation::PetscSession. TAO's options have the prefix "fit_".
LeastSquaresSummary solve(const LeastSquaresProblem& problem);

}  // namespace graze::experiment
