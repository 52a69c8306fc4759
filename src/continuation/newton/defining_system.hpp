// The equations of each kind of curve: which variations its orbits carry (orbit/equations.hpp), the
// equations that normalise those, and the one that picks a point.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "continuation/curve.hpp"
#include "continuation/newton/metric.hpp"
#include "continuation/range.hpp"

namespace graze::continuation {

// The equation that picks one point of the curve. Each holds at the guess, and the tangent points
// to where its quantity grows.

/// No equation: the ranges are one too few for a curve, so the solution is isolated.
struct Isolated {};
struct FixedParameter {
  int k = 0;  ///< Among the free ones.
};
/// From the start of one segment to that of a later one.
struct FixedDuration {
  int from = 0;
  int to = 0;
};
struct Hyperplane {
  orbit::Vector normal;
};
using Closure = std::variant<Isolated, FixedParameter, FixedDuration, Hyperplane>;

/// For the curve through `seed`. If it needs the extra parameter, that is put first in `ranges`.
orbit::Formulation formulate(const model::Model& model, CurveKind kind, const orbit::Orbit& seed,
                             std::vector<Range>& ranges);

/// Of the places where a tied orbit could touch a surface, the one where it is nearest to doing so.
std::optional<orbit::Touch> nearest_touch(orbit::Equations& equations, const orbit::Orbit& orbit);

/// The linear equations that complete the collocation equations near `guess`.
std::vector<orbit::Row> closing_rows(const orbit::Equations& equations, const orbit::Orbit& guess,
                                     const Metric& metric, const Closure& closure);

/// The orbit as a curve keeps it: without variations and hidden parameters.
orbit::Orbit plain(const model::Model& model, const orbit::Orbit& orbit);
/// A plain orbit with the hidden parameters added.
orbit::Orbit with_hidden_parameters(const model::Model& model, orbit::Orbit orbit);

}  // namespace graze::continuation
