#pragma once

#include <vector>

#include "simulation/motions/survey.hpp"
#include "study/search/atlas.hpp"

namespace graze::study {

/// Whether the motion is a rotation in a state that is no declared angle, or else its own kind.
simulation::MotionKind kind_in(const model::Model& model, const simulation::Motion& motion);

/// Adds a place's rows to the report, the largest motion first. `fates` are those of its scattered
/// starts. Mirror images share a row.
void add_place(SearchReport& report, simulation::Integrator& integrator, orbit::Meter& meter,
               const Atlas& atlas, const simulation::Place& place, const std::vector<int>& fates);

/// For the section at these parameters, with every state that is an angle there taken for one.
simulation::Integrator integrator_for(continuation::Engine& engine, const Study& study,
                                      std::vector<double> parameters);

}  // namespace graze::study
