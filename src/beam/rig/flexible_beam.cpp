#include "beam/rig/flexible_beam.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "beam/rig/beam_structure.hpp"
#include "beam/rig/rig_file.hpp"
#include "beam/rig/study_rig.hpp"
#include "beam/theory/readout.hpp"
#include "beam/theory/substructure.hpp"
#include "beam/theory/theory.hpp"
#include "config/numbers.hpp"
#include "config/study_keys.hpp"

namespace graze::beam {
namespace {

constexpr const char* kFlexibleBeam = "flexible_beam";
constexpr const char* kShapeCount = "shapes";

/// `complete_studies` gives each study a list of layers of parameters, which no text is behind.
bool are_complete(const YamlNode* studies) {
  if (studies == nullptr || !studies->is_map() || studies->children.empty()) return false;
  const YamlNode& first = studies->children[0];
  const YamlNode* layers = first.is_map() ? first.find("parameters") : nullptr;
  return layers != nullptr && layers->source == nullptr;
}

/// The entries by which a study gives parameters a value or a range.
std::vector<const YamlNode*> entries_of(const YamlNode& study) {
  std::vector<const YamlNode*> entries;
  const auto collect = [&](const YamlNode& map) {
    if (!map.is_map()) return;
    for (const YamlNode& entry : map.children) entries.push_back(&entry);
  };
  for (const config::StudyKey& key : config::study_keys()) {
    const YamlNode* value = study.find(key.name);
    if (!key.names_parameters || value == nullptr) continue;
    collect(*value);
    if (key.name == "parameters") std::ranges::for_each(value->children, collect);
  }
  return entries;
}

/// A structure would take any name and any value.
void check_entry(const YamlNode& entry, const model::Model& declared) {
  if (entry.key == "alpha" || entry.key == "beta" || entry.key == "nu") {
    entry.fail_at_key(fmt::format(
        "flexible_beam has no {}: what changes in contact follows from the rig and stop_stiffness",
        entry.key));
  }
  std::vector<std::string> names;
  for (const model::Parameter& parameter : declared.parameters) names.push_back(parameter.name);
  formats::yaml_map("", {entry}).allow_only(names, "parameter");
  const int index = declared.find_parameter(entry.key).value();
  const model::Parameter& parameter = declared.parameters[index];
  const auto check = [&](const YamlNode& node) {
    const std::optional<double> value = config::value_of(node.scalar);
    if (value &&
        (parameter.lowest_excluded ? *value <= parameter.lowest : *value < parameter.lowest)) {
      node.fail(fmt::format("{0} = {1} is out of range: {0} must be {2}", entry.key, *value,
                            config::describe_range(declared, index)));
    }
  };
  check(entry);
  for (const YamlNode& child : entry.children) {
    if (child.key != "step") check(child);
  }
}

/// Takes the number of shape functions from the studies' parameters, where it is no longer needed.
int take_shape_count(YamlNode& studies, int usual) {
  std::optional<int> common;
  for (YamlNode& study : studies.children) {
    int count = usual;
    YamlNode layers = study.at("parameters");
    for (YamlNode& layer : layers.children) {
      if (const YamlNode* given = layer.is_map() ? layer.find(kShapeCount) : nullptr)
        count = static_cast<int>(config::evaluated(*given).integer(1, kMostShapes));
      std::erase_if(layer.children, [](const YamlNode& entry) { return entry.key == kShapeCount; });
    }
    study.set(std::move(layers));
    const auto entries = entries_of(study);
    const auto swept = std::ranges::find(entries, std::string(kShapeCount), &YamlNode::key);
    if (swept != entries.end() || count != common.value_or(count)) {
      (swept != entries.end() ? **swept : study)
          .fail_at_key(
              "a file has one number of shapes; give it under 'parameters' at the top, and run the "
              "file again with --set shapes=N for another");
    }
    common = count;
  }
  return common.value_or(usual);
}

/// The name under which the file gives a parameter, and the parameter in terms of it.
struct Spelling {
  std::string name;
  std::string expression;
  double unit = 1;  ///< Its value where the parameter is 1.
};

/// A structure's parameters have no aliases, so whichever name the file uses is the parameter.
Spelling spelling_of(const YamlNode& studies, const std::string& own,
                     std::map<std::string, double> units) {
  units[own] = 1;
  const YamlNode* first = nullptr;
  for (const YamlNode& study : studies.children) {
    for (const YamlNode* entry : entries_of(study)) {
      if (!units.contains(entry->key)) continue;
      if (first == nullptr) first = entry;
      if (first->key == entry->key) continue;
      entry->fail_at_key(
          fmt::format("'{}' and '{}' give the same parameter; with flexible_beam, keep to one of "
                      "them in the whole file",
                      first->key, entry->key));
    }
  }
  if (first == nullptr || first->key == own) return {own, own};
  return {first->key, fmt::format("({}/{})", first->key, units[first->key]), units[first->key]};
}

}  // namespace

model::Model flexible_beam_parameters() {
  model::Model beam;
  beam.name = kFlexibleBeam;
  const auto add = [&](const char* name, const char* description, std::optional<double> value,
                       bool may_be_zero) {
    beam.add_parameter({name, description, value, 0, model::kInfinity, !may_be_zero});
  };
  beam.add_parameter(
      {kShapeCount, "number of shape functions, the same in the whole file", 8, 1, kMostShapes});
  add("stop_stiffness", "stiffness of a stop over that of the free beam at the mass", 1e3, true);
  add("xi", "damping ratio of the free shape; by default the rig's", {}, false);
  add("Omega", "forcing frequency over Rayleigh's frequency of the free shape", 1, false);
  add("frequency_hz", "forcing frequency in hertz, in place of Omega", {}, false);
  add("I", "forcing amplitude", 0.2, true);
  add("I_l", "I over the rig's sensor_ratio, in place of I", {}, true);
  add("forcing_mm", "amplitude of the clamp in millimetres, in place of I", {}, true);
  beam.add_parameter(
      {std::string(model::kSmoothingName), "sharpness of the stops' smoothing", model::kInfinity});
  return beam;
}

void expand_flexible_beam(YamlNode& root) {
  if (!root.is_map() || !are_complete(root.find("studies"))) return;
  const YamlNode* named = root.find("model");
  if (named == nullptr || named->scalar != kFlexibleBeam || root.find("rig") == nullptr) return;

  const model::Model declared = flexible_beam_parameters();
  const auto usual = [&](std::string_view name) {
    return declared.parameters[declared.find_parameter(name).value()].default_value.value();
  };
  const Rig rig = read_rig(root.at("rig"));
  const Theory theory = theory_of(rig);
  const Units units = units_of(rig);
  YamlNode studies = root.at("studies");
  const int shape_count = take_shape_count(studies, static_cast<int>(usual(kShapeCount)));
  const Spelling frequency = spelling_of(studies, "Omega", {{"frequency_hz", units.hertz}});
  const Spelling forcing = spelling_of(
      studies, "I", {{"I_l", 1 / theory.sensor_ratio}, {"forcing_mm", units.forcing_mm}});
  const std::vector<Quantity> defaults = {
      {"xi", "", "", theory.xi, rig.measured.xi},
      {"stop_stiffness", "", "", usual("stop_stiffness")},
      {frequency.name, "", "", usual("Omega") * frequency.unit},
      {forcing.name, "", "", usual("I") * forcing.unit},
      {std::string(model::kSmoothingName), "", "", usual(model::kSmoothingName)}};
  for (YamlNode& study : studies.children) {
    for (const YamlNode* entry : entries_of(study)) check_entry(*entry, declared);
    put_rig_under(study, defaults, root.at("rig"));
  }
  root.set(std::move(studies));
  root.set(beam_structure(rig, shape_count, frequency.expression, forcing.expression));
  std::erase_if(root.children, [](const YamlNode& entry) { return entry.key == "rig"; });
}

void refuse_unexpanded_beam(YamlNode& root, const model::Model& model) {
  if (model.name == kFlexibleBeam && model.states.empty())
    root.at("model").fail("flexible_beam needs a rig; add 'rig: FILE.yaml' at the top of the file");
}

}  // namespace graze::beam
