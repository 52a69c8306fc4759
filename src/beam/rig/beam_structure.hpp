// A rig as the `model` of a study file: an ordinary structure, with its matrices inline.
#pragma once

#include <string>

#include "beam/theory/rig.hpp"
#include "formats/yaml.hpp"

namespace graze::beam {

/// Its parameters are xi, stop_stiffness and those in the expressions for Omega and I. The points
/// are x at the mass and, with two or more shape functions, s at the stops.
formats::YamlNode beam_structure(const Rig& rig, int shape_count, const std::string& frequency,
                                 const std::string& forcing);

}  // namespace graze::beam
