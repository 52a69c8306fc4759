// From a special point of one curve to the first point of the locus through it.
#pragma once

#include <optional>

#include "continuation/curve_solver.hpp"

namespace graze::continuation {

/// `orbit`, with its hidden parameters, followed by as many variations as the solver's curve has.
/// The first is `variation`, of which the model's states are read; the others are zero.
orbit::Orbit with_variation(const CurveSolver& solver, orbit::Orbit orbit, const double* variation);

/// The point of the solver's locus at a plain orbit that lies on it. Its tangent points to greater
/// values of the leading parameter.
std::optional<Point> lift(CurveSolver& solver, const orbit::Orbit& special);

}  // namespace graze::continuation
