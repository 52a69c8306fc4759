#pragma once

#include <functional>
#include <vector>

#include "orbit/equations/equations.hpp"

namespace graze::simulation {

/// Integrates in time from each initial state, and returns the motions that come to repeat, as
/// rough orbits on uniform meshes. Each has the least number of forcing periods that divides
/// `periods` and after which it repeats. Motions that settle on the same orbit come once. A lone
/// initial state gives its motion if that stays finite, whether it repeats or not.
///
/// `equations` are those of a whole period, without variations.
std::vector<orbit::Orbit> settled_motions(orbit::Equations& equations,
                                          const std::vector<double>& parameters,
                                          const std::vector<std::vector<double>>& states,
                                          int periods, int degree,
                                          const std::function<void()>& heartbeat);

}  // namespace graze::simulation
