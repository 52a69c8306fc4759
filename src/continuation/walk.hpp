#pragma once

#include <vector>

#include "continuation/follower.hpp"

namespace graze::continuation {

/// Follows a curve one way, along the tangent. `stations` receives the start and all that comes
/// after it; if the curve closes, exactly one lap.
CurveEnd walk(CurveSolver& solver, const Point& start, const FollowOptions& options,
              std::vector<Station>& stations);

}  // namespace graze::continuation
