// The equation that picks one point of a curve. Each holds at the guess, and the tangent points to
// where its quantity grows.
#pragma once

#include <optional>
#include <variant>

#include "continuation/newton/metric.hpp"

namespace graze::continuation {

/// No equation: the ranges are one too few for a curve, so the solution is isolated.
struct Isolated {};
/// Natural-parameter continuation.
struct FixedParameter {
  int k = 0;  ///< Among the free ones.
};
/// From the start of one segment to that of a later one.
struct FixedDuration {
  int from = 0;
  int to = 0;
};
/// Keller's pseudo-arclength condition.
struct Hyperplane {
  orbit::Vector normal;
};
using Closure = std::variant<Isolated, FixedParameter, FixedDuration, Hyperplane>;

/// None for an Isolated point.
std::optional<orbit::Row> closing_row(const Metric& metric, const Closure& closure);

}  // namespace graze::continuation
