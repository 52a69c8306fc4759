#pragma once

#include <vector>

#include "continuation/engine.hpp"

namespace graze::continuation {

/// Integrates in time from each initial state, and returns the motions that come to repeat, as
/// rough orbits on uniform meshes. Each has the least number of forcing periods that divides
/// `periods` and after which it repeats. Motions that settle on the same orbit come once. A lone
/// initial state gives its motion if that stays finite, whether it repeats or not.
std::vector<orbit::Orbit> settled_motions(Engine& engine, const std::vector<double>& parameters,
                                          const std::vector<std::vector<double>>& states,
                                          int periods);

}  // namespace graze::continuation
