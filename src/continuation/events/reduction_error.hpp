// What the modes that a reduced model lacks would change. A point is solved for again in
// Model::finer, on its own mesh and with its own events. The orbits here are a solver's.
#pragma once

#include "continuation/events/locator.hpp"

namespace graze::continuation {

/// The error of a zero's free parameters; 0 if the model is complete. With no function, the point
/// is an Isolated one.
double reduction_error(CurveSolver& solver, const Zero& zero, const PointFunction& function);

struct OrbitErrors {
  double amplitude = 0;  ///< Relative.
  /// The change in the logarithm of the greatest multiplier, if that leaves the stability open.
  double stability = 0;
};

/// Of an orbit on a branch, at its own parameters, with its Floquet multipliers. A further mode can
/// show itself unstable only on a mesh that resolves it, which is made if `thorough`.
OrbitErrors reduction_errors(CurveSolver& branch, const orbit::Orbit& orbit,
                             const orbit::Multipliers& multipliers, bool thorough);

}  // namespace graze::continuation
