// Takes a curve through the places where its equations change: where an unsmoothed orbit gains or
// loses a visit beyond a surface, where it crosses two surfaces in the other order, and where a
// side branch meets the branch that it came from.
#pragma once

#include <optional>
#include <vector>

#include "continuation/events/locator.hpp"
#include "continuation/events/path.hpp"
#include "continuation/systems/proximity.hpp"

namespace graze::continuation {

struct Transition {
  std::optional<CurvePoint> curve_point;   ///< The special point there, if there is one.
  std::optional<Solution> onward;          ///< Assessed, with its tangent pointing away.
  EndReason reason = EndReason::junction;  ///< If there is no way onward.
};

/// Nothing unless the assessed point is about to reach such a place.
std::optional<Transition> find_transition(CurveSolver& solver, const Solution& point,
                                          const std::vector<Proximity>& proximities);

/// The point of a branch at an isolated solution, with its error.
CurvePoint located_point(CurveSolver& isolated, const CurveSolver& branch, Zero zero,
                         PointKind kind);

/// An assessed point's orbit over its parent span, of which it must nearly be an orbit.
orbit::Resampler restrict_to_parent(const CurveSolver& solver, const Solution& point);

}  // namespace graze::continuation
