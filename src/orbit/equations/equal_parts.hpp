// Equal parts that move in step stay in step: such orbits form an invariant subspace. Where the
// parts are weakly coupled, the Jacobian is all but singular across it, and rounding errors would
// lead a curve out of it.
#pragma once

#include <span>

#include "orbit/equations/equations.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

/// 1 if two fields are equal to within this share, -1 if they are opposite, and 0 if neither or
/// zero.
int likeness(std::span<const double> a, std::span<const double> b, double share);

/// Makes states that are all but equal exactly so, in the orbit, its variations and its tangent. It
/// does nothing unless the equations keep them equal, and the tangent does too.
void keep_in_step(Equations& equations, Orbit& orbit, std::span<double> tangent);

}  // namespace graze::orbit
