// `model: flexible_beam`: a rig's beam with any number of shape functions, between elastic stops.
// It is shorthand for a structure, which takes its place before the model is read.
#pragma once

#include "formats/yaml.hpp"
#include "model/model.hpp"

namespace graze::beam {

/// The name, and the parameters that a study may give. It has no states.
model::Model flexible_beam_parameters();

/// If the file names this model and has an inlined rig, puts the structure in the place of both,
/// and the defaults under each study's parameters. Does nothing before `complete_studies`, since
/// overrides may yet change the rig and the number of shapes.
void expand_flexible_beam(formats::YamlNode& root);

/// Refuses the model if it was left as it is, for want of a rig.
void refuse_unexpanded_beam(formats::YamlNode& root, const model::Model& model);

}  // namespace graze::beam
