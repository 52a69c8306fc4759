#pragma once

#include <optional>

#include "orbit/mesh/orbit.hpp"
#include "orbit/outputs/meter.hpp"
#include "simulation/integrator.hpp"
#include "simulation/motions/motion.hpp"

namespace graze::simulation {

/// The steps of a flight's log that strike a wall or change the mode, which was `first`. Those that
/// come at one instant are one.
std::vector<Flight::Step> distinct_events(const model::Model& model,
                                          const std::vector<Flight::Step>& steps,
                                          orbit::Mode first);

/// The motion from `state` over so many forcing periods, as an orbit. Its mesh follows the
/// integrator's steps. If it only crosses surfaces, it has one segment and a mesh point at each
/// crossing, and otherwise a segment for each event. None if it meets trouble.
std::optional<orbit::Orbit> sampled_orbit(Integrator& integrator, double value, const State& state,
                                          int periods, int degree);

/// As orbit::amplitude_of defines it. NaN if the motion is unbounded, and pi for an angle that goes
/// right round without repeating.
double amplitude_of(Integrator& integrator, double value, const Motion& motion);

/// That amplitude, and the meter's outputs. Those of a motion that does not repeat are taken over a
/// stretch of it.
orbit::Outputs outputs_of(Integrator& integrator, orbit::Meter& meter, double value,
                          const Motion& motion);

}  // namespace graze::simulation
