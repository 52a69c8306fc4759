// From a special point of one curve to the first point of the locus through it.
#pragma once

#include <optional>

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

/// A variation is defined only up to a factor, and a second one up to a multiple of the first.
/// This makes the first a unit vector, with the complex phase nearest to that of `reference`, and
/// the second normal to it. An unfolded orbit stays level with `reference` along the first. Left
/// free, extrapolation would make these drift without bound.
void fix_gauge(const CurveSolver& solver, orbit::Orbit& orbit, const orbit::Orbit& reference);

/// `orbit`, with its hidden parameters, followed by as many variations as the solver's curve has.
/// The first is `variation`, of which the model's states are read; the others are zero.
orbit::Orbit with_variation(const CurveSolver& solver, orbit::Orbit orbit, const double* variation);

/// The point of the solver's locus at a plain orbit that lies on it. Its tangent points to greater
/// values of the leading parameter.
std::optional<Solution> lift(CurveSolver& solver, const orbit::Orbit& special);

}  // namespace graze::continuation
