// The numbers by which a result describes an orbit.
#pragma once

#include <vector>

#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

using Outputs = std::vector<double>;

/// The first output: the maximum of |first state| over the whole piecewise polynomial.
inline constexpr int kAmplitude = 0;

Outputs outputs_of(const Orbit& orbit);

}  // namespace graze::orbit
