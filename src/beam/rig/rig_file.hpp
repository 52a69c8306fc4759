// Reads a rig file; docs/experiment.md describes the format.
#pragma once

#include <string>

#include "beam/theory/rig.hpp"
#include "formats/yaml.hpp"

namespace graze::beam {

using formats::YamlNode;

/// Each throws InputError.
Rig read_rig(const YamlNode& root);
Rig read_rig_file(const std::string& path);

/// The JSON Schema of a rig file.
std::string rig_schema();

}  // namespace graze::beam
