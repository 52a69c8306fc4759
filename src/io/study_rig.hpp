// The key `rig` of a study file.
#pragma once

#include <filesystem>

#include "beam/rig.hpp"
#include "io/yaml.hpp"
#include "model/model.hpp"

namespace graze::io {

/// If `rig` names a file, relative to `folder`, puts that file's contents in its place.
void inline_rig(YamlNode& root, const std::filesystem::path& folder);

/// Reads the inlined rig, and puts its parameters under each study's own. `root` comes from
/// `complete_studies`.
beam::Rig apply_rig(YamlNode& root, const model::Model& model);

}  // namespace graze::io
