// The keys of a study, each declared once. Reading, checking, the resolved study, the schema,
// the man page and the reference in docs/study-file.md all come from these declarations.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "config/schema.hpp"
#include "config/study_draft.hpp"
#include "formats/yaml.hpp"

namespace graze::config {

/// The value that turns an optional key off.
inline constexpr std::string_view kNone = "none";

/// The form of a value that is free text.
inline constexpr std::string_view kText = "text";

struct StudyKey {
  std::string name;
  std::string form;           ///< Of its value.
  schema::Json schema;        ///< The same, for editors.
  std::string default_value;  ///< Empty if the key is required. `read` is not called for kNone.
  std::string description;
  /// Takes the value into the draft, and writes out any default within it.
  std::function<void(YamlNode& value, StudyDraft& draft)> read;
  bool names_parameters = false;  ///< Whether the keys of its value are parameters.
  /// A key that is newer than the first release. Unless given, it is left out of the resolved
  /// study, which identifies checkpoints. And `--set NAME=number` still means a parameter of that
  /// name.
  bool newer = false;
  bool is_text = false;  ///< Whether its values stay as typed, even where they are numbers.
};

/// In the order in which they are read.
const std::vector<StudyKey>& study_keys();
std::vector<std::string> study_key_names();

}  // namespace graze::config
