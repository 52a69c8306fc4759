// The key `rig` of a study file.
#pragma once

#include <filesystem>

#include "beam/rig/rig_file.hpp"
#include "beam/theory/theory.hpp"
#include "config/study_file.hpp"
#include "model/model.hpp"

namespace graze::beam {

/// If `rig` names a file, relative to `folder`, puts that file's contents in its place.
void inline_rig(YamlNode& root, const std::filesystem::path& folder);

/// Gives the study those of the rig's `parameters` that it lacks. It comes from `complete_studies`.
void put_rig_under(YamlNode& study, const std::vector<Quantity>& parameters, const YamlNode& rig);

/// If there is an inlined rig, puts its parameters under each study's own. `root` comes from
/// `complete_studies`.
void apply_rig(YamlNode& root, const model::Model& model);

/// frequency_hz and forcing_mm, which have units if there is an inlined rig.
std::vector<config::ScaledName> names_in_rig_units(const YamlNode& root, const model::Model& model);

}  // namespace graze::beam
