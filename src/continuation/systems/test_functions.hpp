// What the Floquet multipliers say of bifurcations.
#pragma once

#include "continuation/controls.hpp"
#include "continuation/newton/defining_system.hpp"

namespace graze::continuation {

/// The tests between kTurn and kRise.
Tests multiplier_tests(const orbit::Multipliers& all);

/// Positive for a multiplier that lies outside the unit circle by more than rounding error.
inline double excess_modulus(std::complex<double> z) {
  return std::norm(z) - (1 + kEvent.test_noise);
}

/// The number of multipliers outside the unit circle.
int unstable_count(const orbit::Multipliers& multipliers);

/// How many multipliers near and outside the unit circle have as their nearest among the `others`
/// one that is inside it.
int gone_inside(const orbit::Multipliers& multipliers, const orbit::Multipliers& others);

/// To the accuracy of each, however small it is.
bool have_same_multipliers(const orbit::Multipliers& a, const orbit::Multipliers& b);

/// The argument, in (0, pi), of the complex multiplier nearest to the unit circle; 0 if none is.
double torus_angle(const orbit::Multipliers& multipliers);

/// How near a step comes to hiding two zeros of a test function, from its values at the ends and
/// the bulge k in  value(t) = (1 - t) a + t b - k t (1 - t).  It is 1 where a parabola with that
/// bulge, of either sign, just has more zeros in the step than the ends show.
double hiding_risk(double a, double b, double bulge);

/// Whether no special point lies between a side branch's point and its junction: the multiplier
/// that is 1 there has hardly moved, and no other has crossed. In a cascade the next doubling comes
/// soon.
bool is_beside_junction(const orbit::Multipliers& point, const orbit::Multipliers& junction);

}  // namespace graze::continuation
