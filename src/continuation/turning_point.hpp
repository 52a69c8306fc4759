// The three ways in which a fold locus turns in its second parameter.
//
// Near a fold the orbits are the zeros of one function g(u, a, b), with u along the null vector,
// and the locus is g = g_u = 0. Its tangent has (da, db) = g_uu (-g_b, g_a), up to a factor. So db
// vanishes either with g_uu, and then da does too: a cusp. Or it vanishes with g_a: then b is
// stationary over the whole surface of orbits, at an extremum (an isola is born) or at a saddle
// (two branches reconnect).
#pragma once

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

/// Names the located `turn` between two points of a fold locus.
PointKind name_turn(const CurveSolver& locus, const Solution& before, const Solution& turn,
                    const Solution& after);

}  // namespace graze::continuation
