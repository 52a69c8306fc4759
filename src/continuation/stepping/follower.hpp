// Pseudo-arclength continuation of any curve that a CurveSolver defines.
//
// A step is predicted by the cubic through the last two points, and corrected on the plane normal
// to it. Newton's success alone does not make it good. It is kept only if the tangent has turned
// little and smoothly, it has covered only a part of the way to each abrupt change (proximity.hpp),
// and no test function bends enough to hide a pair of zeros in it (event_detector.hpp).
#pragma once

#include <vector>

#include "continuation/stepping/stepper.hpp"

namespace graze::continuation {

/// Follows the curve from an assessed point until it leaves the ranges, closes, or cannot go on.
/// A closed curve is traced once.
Path follow(CurveSolver& solver, const Solution& start, const FollowOptions& options = {});

}  // namespace graze::continuation
