// Pseudo-arclength continuation of any curve that a CurveSolver defines.
//
// A step is predicted by the cubic through the last two points, and corrected on the plane normal
// to it. Newton's success alone does not make it good. It is kept only if the tangent has turned
// little and smoothly, it has used up only a part of each proximity (proximity.hpp), and no test
// function bends enough to hide a pair of zeros in it (watch.hpp).
#pragma once

#include <vector>

#include "continuation/events/path.hpp"

namespace graze::continuation {

struct FollowOptions {
  bool both_ways = true;  ///< Otherwise along the tangent only, and the start is a junction.
  /// Whether only the far end matters. Then steps are long, and nothing is looked for on the way.
  bool in_passing = false;
  double first_step = 0.02;
  std::vector<double> marks = {};  ///< Values of the leading parameter that get a located point.
};

/// Follows the curve from an assessed point until it leaves the ranges, closes, or cannot go on.
/// A closed curve is traced once.
Path follow(CurveSolver& solver, const Solution& start, const FollowOptions& options = {});

/// What a user is told of an early end at `position`.
CurveEnd early_end(EndReason reason, const std::string& position, const std::string& detail = {});

}  // namespace graze::continuation
