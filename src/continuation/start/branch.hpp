// Branches of periodic orbits in one parameter. The orbits here are plain ones.
#pragma once

#include <optional>
#include <vector>

#include "continuation/events/path.hpp"

namespace graze::continuation {

/// The whole branch through an orbit, which may be a fold or a grazing orbit. It has a located
/// point wherever its parameter is on an edge of the window or takes one of the values in `marks`.
std::optional<Path> trace_branch(Engine& engine, const Range& vary, const orbit::Orbit& seed,
                                 const std::vector<double>& marks = {});

/// The branch on which a side branch ends at `junction`.
std::optional<Path> trace_parent(Engine& engine, const Range& vary, const orbit::Orbit& junction);

struct NearbyOrbit {
  orbit::Orbit orbit;
  orbit::Outputs outputs;
  bool stable = false;
};

/// From an orbit to the one at slightly different `parameters`. The varied parameter is left free:
/// the result lies on the plane normal to the branch through `from`, moved by the arclength `along`
/// towards greater values of that parameter. So it is as well defined at a fold as anywhere.
std::optional<NearbyOrbit> nearby_orbit(Engine& engine, const Range& vary, const orbit::Orbit& from,
                                        const std::vector<double>& parameters, double along = 0);

}  // namespace graze::continuation
