#pragma once

#include <vector>

#include "continuation/events/path.hpp"

namespace graze::continuation {

/// The branches that leave a branch point or a period doubling. Of two that are mirror images, or
/// the same orbits shifted by a period, it gives one.
std::vector<Path> trace_side_branches(Engine& engine, const Range& vary, PointKind kind,
                                      const orbit::Orbit& parent);

}  // namespace graze::continuation
