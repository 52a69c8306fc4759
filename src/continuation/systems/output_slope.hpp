// The slope of the output whose peaks are sought, by central differences. The orbit moves in a
// straight line with its mesh, so the two values share all their other errors.
#pragma once

#include <vector>

#include "continuation/newton/engine.hpp"

namespace graze::continuation {

struct OutputSlope {
  double slope = 0;  ///< NaN where the output has no value.
  double jump = 0;   ///< The slope ahead less that behind.
  double size = 0;   ///< As in orbit::Meter::Level.
};

/// `orbit` moved by `distance` times `direction`, in which the parameters `free` take part.
orbit::Orbit moved_along(orbit::Orbit orbit, const std::vector<int>& free,
                         const orbit::Vector& direction, double distance);

/// Over `distance` to either side. `direction` is of length 1.
OutputSlope output_slope(Engine& engine, const orbit::Orbit& orbit, const std::vector<int>& free,
                         const orbit::Vector& direction, double distance);
/// Over a distance short enough to stay clear of any corner.
OutputSlope output_slope(Engine& engine, const orbit::Orbit& orbit, const std::vector<int>& free,
                         const orbit::Vector& direction);

}  // namespace graze::continuation
