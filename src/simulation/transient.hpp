#pragma once

#include <functional>
#include <vector>

#include "orbit/mesh/orbit.hpp"
#include "simulation/vector_field.hpp"

namespace graze::simulation {

using States = std::vector<std::vector<double>>;

/// Integrates in time from each initial state, and returns the motions that come to repeat, as
/// rough orbits on uniform meshes. Each has the least number of forcing periods that divides
/// `periods` and after which it repeats. Motions that settle on the same orbit come once. A lone
/// initial state gives its motion if that stays finite, whether it repeats or not.
std::vector<orbit::Orbit> settled_motions(VectorField& field, const std::vector<double>& parameters,
                                          const States& states, int periods, int degree,
                                          const std::function<void()>& heartbeat);

/// Whether the motions from these states all come to lie within the bounds on each state's size, or
/// are on their way there.
bool draws_in(VectorField& field, const std::vector<double>& parameters, const States& states,
              const std::vector<double>& bounds, const std::function<void()>& heartbeat);

}  // namespace graze::simulation
