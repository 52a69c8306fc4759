// Functions along a curve that change sign at its special points. None depends on the mesh.
#pragma once

#include <array>
#include <cstdint>

#include "continuation/newton/solution.hpp"

namespace graze::continuation {

enum Test : std::uint8_t {
  kTurn,      ///< The slope of the leading parameter.
  kPlusOne,   ///< Has the sign of det(P - I), for the map P over the span.
  kMinusOne,  ///< Has the sign of det(P + I).
  kUnitPair,  ///< Has the sign of the product of mu_i mu_j - 1 over all pairs of P's eigenvalues.
  kTestCount,
};
using Tests = std::array<double, kTestCount>;

/// Below this a test function's sign may be rounding error.
inline constexpr double kTestNoise = 1e-9;

Tests evaluate_tests(const Solution& point);

/// How many multipliers lie outside the unit circle by more than rounding error.
int unstable_count(const orbit::Multipliers& multipliers);

/// The argument, in (0, pi), of the complex multiplier nearest to the unit circle; 0 if none is.
double torus_angle(const orbit::Multipliers& multipliers);

/// How near a step comes to hiding two zeros of a test function, from its values at the ends and
/// the bulge k in  value(t) = (1 - t) a + t b - k t (1 - t).  It is 1 where a parabola with that
/// bulge, of either sign, just has more zeros in the step than the ends show.
double hiding_risk(double a, double b, double bulge);

}  // namespace graze::continuation
