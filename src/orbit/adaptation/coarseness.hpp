// How well a mesh serves a computed orbit.
#pragma once

#include <span>
#include <vector>

#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {

/// For each interval, its length over the longest that would meet `tolerance` there. Two things
/// count: the polynomial's error anywhere in the interval, relative to the states' `scales`, which
/// is estimated from its defect at both ends; and the error in the interval's share of the Floquet
/// multipliers, which is estimated from the spectral radius of the Jacobian.
///
/// `problem` must have been evaluated last at `orbit`.
model::Buffer coarseness(const Collocation& problem, const Orbit& orbit,
                         std::span<const double> scales, double tolerance);

}  // namespace graze::orbit
