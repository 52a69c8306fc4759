// A study while it is being read: its parameters and their roles, with the places that gave them.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "config/ranges.hpp"
#include "config/study_file.hpp"
#include "formats/yaml.hpp"

namespace graze::config {

inline constexpr std::int64_t kMaxSections = 10'000'000;  ///< In one file.
inline constexpr std::size_t kMaxMarks = 1000;
inline constexpr std::size_t kMaxSectionAxes = 8;

/// The file and the nodes passed to it must outlive it. Every fault is an InputError.
class StudyDraft {
 public:
  StudyDraft(const std::string& name, const StudyFile& file);

  /// Reads maps of parameter values, of which the later override the earlier. It comes first,
  /// because an alias in any other place is converted with these values.
  void read_parameters(const std::vector<YamlNode>& layers);
  /// Reads {name: [low, high]}, for a parameter that no other window has.
  study::Window read_window(const YamlNode& role, std::string& name_given);
  /// Reads {name: values, ...}, once `vary` is known.
  void read_sections(const YamlNode& role);
  /// Reads {name: values} for the parameter of `vary`, once that is known.
  void read_marks(const YamlNode& role);
  /// Checks that every parameter has a value, once all roles are known.
  void finish(const YamlNode& whole);

  /// With its arithmetic done.
  [[nodiscard]] YamlNode evaluated(const YamlNode& value) const;
  /// The values that hold on every section, under the names given.
  [[nodiscard]] YamlNode fixed_parameters() const;
  /// Whether every section is of the unsmoothed system.
  [[nodiscard]] bool has_only_exact_sections() const;

  study::Study study;
  RoleNames names;
  const YamlNode* typed_model = nullptr;     ///< The file's `model`, if that holds equations.
  std::vector<std::string> derived_columns;  ///< That a built-in model adds to the result.

 private:
  /// A parameter as the user named it.
  struct Mention {
    const YamlNode* entry = nullptr;
    int parameter = 0;
    const model::Alias* alias = nullptr;
    const ScaledName* scaled = nullptr;
  };
  struct Role {
    Mention mention;
    double low = 0;
    double high = 0;
    bool is_window = false;
  };

  [[nodiscard]] std::vector<Mention> mentions(const YamlNode& map) const;
  [[nodiscard]] double convert(const Mention& mention, const YamlNode& at, double value) const;
  [[nodiscard]] std::vector<double> axis_values(const Mention& mention) const;
  /// Such as "Omega = 2", in the units of the mention.
  [[nodiscard]] std::string stated(const Mention& mention, double value) const;
  void check_alias(const Mention& mention) const;
  void check_frequency(const YamlNode& whole) const;

  std::span<const ScaledName> scaled_names_;
  std::vector<Mention> fixed_;  ///< One for each parameter; without an entry if it was not given.
  std::vector<Role> roles_;
};

/// Whether the sections take this parameter's values from `vary` or `sections`.
bool is_swept(const study::Study& study, int parameter);

/// The index of the parameter that has this name, alias or scaled name.
std::optional<int> parameter_called(const model::Model& model, std::string_view name,
                                    std::span<const ScaledName> scaled_names = {});

/// Null if there is none.
const ScaledName* scaled_called(std::span<const ScaledName> scaled_names, std::string_view name);

/// The values that the model allows, such as "above 0".
std::string describe_range(const model::Model& model, int parameter);

}  // namespace graze::config
