// Loci of special points in two parameters, and of cusps in three. The orbits here are plain ones.
#pragma once

#include <optional>
#include <vector>

#include "continuation/events/path.hpp"

namespace graze::continuation {

/// The whole locus through a special point. It has a located point wherever its last parameter
/// takes one of the values in `marks`.
std::optional<Path> trace_locus(Engine& engine, PointKind kind, const std::vector<Range>& ranges,
                                const orbit::Orbit& seed, const std::vector<double>& marks);

/// From a point of a locus to the nearby one at which the last parameter has `value`.
std::optional<orbit::Orbit> orbit_on_locus(Engine& engine, PointKind kind,
                                           std::vector<Range> ranges, const orbit::Orbit& seed,
                                           double value);

/// Where a torus locus ends with its two multipliers at 1 or -1, in a strong resonance, a locus of
/// this kind of point passes. None for any other `end` of a locus.
std::optional<PointKind> kind_at_resonance(Engine& engine, const Path& locus,
                                           const CurvePoint& end);

}  // namespace graze::continuation
