// Reads a rig file; docs/experiment.md describes the format.
#pragma once

#include <string>

#include "beam/rig.hpp"
#include "io/yaml.hpp"

namespace graze::io {

/// Each throws InputError.
beam::Rig read_rig(const YamlNode& root);
beam::Rig read_rig_file(const std::string& path);

}  // namespace graze::io
