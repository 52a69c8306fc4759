// Brings a study file's tree into the form in which it is read: each study complete in itself.
#pragma once

#include <string>
#include <vector>

#include "config/study_keys.hpp"

namespace graze::config {

inline constexpr std::size_t kMaxStudies = 1000;

/// The tree with the study keys at its top handed down to every study, and the overrides applied.
/// A study's `parameters` becomes a list of maps: the top's, its own, then one for each override.
YamlNode complete_studies(YamlNode root, const std::vector<StudyKey>& file_keys,
                          const std::vector<std::string>& overrides);

}  // namespace graze::config
