// Takes a curve through the places where its equations change: where an unsmoothed orbit gains or
// loses a visit beyond a surface, where it crosses two surfaces in the other order, and where a
// side branch meets the branch that it came from.
#pragma once

#include <optional>
#include <vector>

#include "continuation/events/path.hpp"
#include "continuation/systems/proximity.hpp"

namespace graze::continuation {

struct Passage {
  std::optional<Station> station;          ///< The special point there, if there is one.
  std::optional<Point> onward;             ///< Surveyed, with its tangent pointing away.
  EndReason reason = EndReason::junction;  ///< If there is no way onward.
};

/// Nothing unless the surveyed point is about to reach such a place.
std::optional<Passage> find_passage(CurveSolver& solver, const Point& point,
                                    const std::vector<Clearance>& clearances);

/// A surveyed point's orbit over its parent span, of which it must nearly be an orbit.
orbit::Resampler fold_onto_parent(const CurveSolver& solver, const Point& point);

}  // namespace graze::continuation
