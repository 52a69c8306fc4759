// What the audit asks of single orbits, from the model's own equations.
#pragma once

#include <functional>
#include <vector>

#include "orbit/mesh/orbit.hpp"
#include "simulation/vector_field.hpp"
#include "study/curve_summary.hpp"

namespace graze::study {

/// Whether time integration from the orbit comes back to it. As in multiple shooting, each mesh
/// interval of the whole period is integrated by itself, so that an unstable orbit passes too.
/// `nudged` are the orbit's parameters with the errors that they may have.
bool is_a_motion(simulation::VectorField& field, const orbit::Orbit& orbit,
                 const std::vector<double>& nudged, const std::function<void()>& heartbeat);

/// Raises the gaps in the `scales` of the switches. An empty `rest` is the origin.
void measure_gaps(simulation::VectorField& field, const std::vector<double>& parameters,
                  const std::vector<double>& rest, std::vector<LayerScale>& scales);
/// Sets their motions, from the orbits at the ends of a branch.
void measure_motion(simulation::VectorField& field, const std::vector<const orbit::Orbit*>& ends,
                    std::vector<LayerScale>& scales);

}  // namespace graze::study
