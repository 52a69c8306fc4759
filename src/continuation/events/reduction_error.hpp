// What the modes that a reduced model lacks would change. A point is solved for again in
// Model::finer, on its own mesh and with its own events. The orbits here are a solver's.
#pragma once

#include "continuation/events/locator.hpp"

namespace graze::continuation {

/// The error of a zero's free parameters; 0 if the model is complete. With no function, the point
/// is an Isolated one.
double reduction_error(CurveSolver& solver, const Zero& zero, const PointFunction& function);

/// The relative error in the amplitude of an orbit on a branch, at its own parameters.
double amplitude_error(CurveSolver& branch, const orbit::Orbit& orbit);

}  // namespace graze::continuation
