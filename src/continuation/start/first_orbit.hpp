// Finds periodic orbits at given parameter values, with no help from the user. All of them are
// plain, converged, and held on the shortest span that they fit.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

/// The orbit that grows out of the equilibrium nearest to `state` as the forcing is turned up from
/// zero. `vary` is the parameter of the branch that will start from it.
std::optional<orbit::Orbit> orbit_from_rest(Engine& engine, const Range& vary,
                                            const std::vector<double>& parameters,
                                            std::span<const double> state);

/// The other orbit of the fold at which `known` vanishes as the forcing is turned down, if it does.
std::optional<orbit::Orbit> orbit_born_with(Engine& engine, const Range& vary,
                                            const orbit::Orbit& known);

/// From a close guess, on a mesh that fits it.
std::optional<orbit::Orbit> orbit_on_least_span(Engine& engine, const Range& vary,
                                                const orbit::Orbit& guess);

/// By Newton's method from a motion in one segment, as time integration gives it.
std::optional<orbit::Orbit> orbit_from_samples(Engine& engine, const Range& vary,
                                               orbit::Orbit sampled);

/// By Newton's method from a rough `guess` at the state at each phase of one forcing period.
std::optional<orbit::Orbit> orbit_near(Engine& engine, const Range& vary,
                                       const std::vector<double>& parameters,
                                       const std::function<std::vector<double>(double)>& guess);

/// The unsmoothed system's orbit near a sharply smoothed one. The varied parameter may shift.
std::optional<orbit::Orbit> unsmoothed_orbit(Engine& engine, const Range& vary,
                                             const orbit::Orbit& smoothed);

}  // namespace graze::continuation
