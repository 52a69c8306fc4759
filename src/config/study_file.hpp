// Reads a study file; docs/study-file.md describes the format.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "config/structure/once.hpp"
#include "formats/yaml.hpp"
#include "model/model.hpp"
#include "study/study.hpp"

namespace graze::config {

using formats::YamlNode;

struct BuiltInModel;
class StudyStructure;

/// The names by which the user gave a study's roles, such as I_l for I. Empty for a role not given.
struct RoleNames {
  std::string vary;
  std::vector<std::string> sections;
  std::string loci;
  std::string cusp_loci;
  YamlNode columns = {};  ///< Of measurement files, as given.
};

/// A name by which a study may give a parameter in other units, such as frequency_hz for Omega.
struct ScaledName {
  std::string name;
  int parameter = 0;
  std::optional<double> unit;  ///< Its value where the parameter is 1, if the file determines that.
  std::string description;
  std::string objection;  ///< To its use without a unit.
};

struct StudyFile {
  std::string path;
  std::string given;                   ///< The file's text, in UTF-8.
  std::vector<std::string> overrides;  ///< Each "key=value".
  /// A study file with the overrides applied and every default written out. It gives the same
  /// studies, bit for bit.
  std::string resolved;
  std::shared_ptr<const model::Model> model;        ///< Of every study.
  std::shared_ptr<const StudyStructure> structure;  ///< Null unless the model has one.
  YamlNode model_keys =
      formats::yaml_map("");  ///< Those given of the keys that built-in models add.
  std::vector<ScaledName> scaled_names;
  std::vector<study::Study> studies;                          ///< In file order; at least one.
  std::vector<RoleNames> role_names;                          ///< One for each study.
  std::shared_ptr<const std::vector<BuiltInModel>> built_in;  ///< With which it was read.
};

/// Throws InputError. An override is "key=value" as `--set` takes it: the key is a parameter or a
/// setting, which then holds in every study, or a path such as studies.tongue.vary.Omega.
/// With `once`, every rank must call this, and only the first reads a structure's matrices.
StudyFile read_study_file(const std::string& path, std::span<const BuiltInModel> built_in,
                          const std::vector<std::string>& overrides = {}, const Once& once = {});

/// The same for text in memory. A `model` written in C++ takes the place of the `model` key.
StudyFile parse_study_file(const std::string& text, const std::string& path,
                           std::span<const BuiltInModel> built_in,
                           const std::vector<std::string>& overrides = {},
                           std::shared_ptr<const model::Model> model = nullptr);

/// The file with its structure reduced to so many modes, and the same `resolved`. Every rank must
/// call this together. Throws InputError.
StudyFile with_modes(const StudyFile& file, int modes);

/// The file with further overrides, none of its model. Any rank may call this alone.
StudyFile amended(const StudyFile& file, const std::vector<std::string>& overrides);

/// The file's `resolved`, with the names of matrix files as a study file in `folder` needs them.
std::string resolved_in(const StudyFile& file, const std::filesystem::path& folder);

}  // namespace graze::config
