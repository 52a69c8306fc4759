// Takes a curve past a margin or a segment that closes, where its orbits gain or lose impacts,
// phases of sticking, or visits beyond a surface.
#pragma once

#include "continuation/events/transition.hpp"

namespace graze::continuation {

/// Nothing unless something closes within `reach`, in the length of the motion. The point must have
/// its margins.
std::optional<Transition> pass_margins(CurveSolver& solver, const Solution& point,
                                       const std::vector<Proximity>& proximities, double reach);

}  // namespace graze::continuation
