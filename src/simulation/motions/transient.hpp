// Brief time integration, for first orbits and for the audit.
#pragma once

#include <vector>

#include "orbit/mesh/orbit.hpp"
#include "simulation/integrator.hpp"

namespace graze::simulation {

/// Integrates from each initial state, and returns the motions that come close to repeating, as
/// guesses at orbits. Each has the least number of forcing periods that divides `periods` and after
/// which it repeats. Motions that settle on the same orbit come once. A lone initial state gives
/// its motion if that stays finite, whether it repeats or not. One that chatters gives none.
std::vector<orbit::Orbit> settled_motions(Integrator& integrator, double value,
                                          const States& states, int periods, int degree);

/// A motion after a few periods, with any trouble that it has met, and any chatter in the later
/// ones.
Flight first_periods(Integrator& integrator, double value, const State& state);

/// Whether the motions from these states all come to lie within the bounds on each state's size, or
/// are on their way there.
bool draws_in(Integrator& integrator, double value, const States& states,
              const std::vector<double>& bounds);

}  // namespace graze::simulation
