// What the audit asks of single orbits, from the model's own equations.
#pragma once

#include <vector>

#include "orbit/mesh/orbit.hpp"
#include "simulation/vector_field.hpp"
#include "study/curve_summary.hpp"

namespace graze::study {

/// Whether time integration from the orbit comes back to it. As in multiple shooting, each mesh
/// interval of the whole period is integrated by itself, so that an unstable orbit passes too.
bool is_a_motion(simulation::VectorField& field, const orbit::Orbit& orbit);

/// Raises `scales` to those of each smoothed switch along the orbit, and at `rest`.
void measure_layers(simulation::VectorField& field, const orbit::Orbit& orbit,
                    const std::vector<double>& rest, std::vector<LayerScale>& scales);

}  // namespace graze::study
