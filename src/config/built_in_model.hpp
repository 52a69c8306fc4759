#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "config/study_keys.hpp"
#include "model/model.hpp"

namespace graze::config {

/// A model that a study file may ask for by name, with the keys that it adds to the file.
struct BuiltInModel {
  std::string name;
  model::Model (*make)() = nullptr;
  std::vector<StudyKey> keys;  ///< They stand at the top of the file.
  /// Where one of those keys names a file, relative to `folder`, puts its contents in its place.
  void (*inline_files)(YamlNode& root, const std::filesystem::path& folder) = nullptr;
  /// Lets those keys act on the studies, as `complete_studies` leaves them. `model` is the file's,
  /// and may be another.
  void (*apply_keys)(YamlNode& root, const model::Model& model) = nullptr;
  /// Those of this model, with the units that those keys give them.
  std::vector<ScaledName> (*scaled_names)(const YamlNode& root,
                                          const model::Model& model) = nullptr;
  /// The names of the columns that its results may have. No output can take them.
  std::vector<std::string> derived_columns = {};
};

/// The keys that stand only at the top of a file.
std::vector<StudyKey> file_keys(std::span<const BuiltInModel> built_in);

}  // namespace graze::config
