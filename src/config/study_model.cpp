#include "config/study_model.hpp"

#include <map>

#include "config/study_keys.hpp"
#include "model/typed/typed_model.hpp"

namespace graze::config {
namespace {

// The first mention of each. In alphabetical order, which does not depend on the file's layout.
std::vector<const YamlNode*> parameter_mentions(const YamlNode& studies) {
  std::map<std::string, const YamlNode*> first;
  const auto collect = [&](const YamlNode& map) {
    if (map.scalar == kNone) return;
    for (const YamlNode& entry : map.entries()) first.emplace(entry.key, &entry);
  };
  for (const YamlNode& study : studies.entries()) {
    for (const YamlNode& layer : study.at("parameters").items()) collect(layer);
    for (const StudyKey& key : study_keys()) {
      const YamlNode* value = study.find(key.name);
      if (key.names_parameters && key.name != "parameters" && value != nullptr) collect(*value);
    }
    static_cast<void>(study.at("vary"));  // Else its parameter would be reported as unknown.
  }
  std::vector<const YamlNode*> mentions;
  mentions.reserve(first.size());
  for (const auto& [name, entry] : first) mentions.push_back(entry);
  return mentions;
}

std::vector<model::NamedText> named_texts(const YamlNode* map) {
  std::vector<model::NamedText> texts;
  if (map == nullptr) return texts;
  for (const YamlNode& entry : map->entries()) texts.push_back({entry.key, entry.text()});
  return texts;
}

const YamlNode& node_at(const model::Place& place, const YamlNode& typed,
                        const std::vector<const YamlNode*>& parameters) {
  using Part = model::Place::Part;
  switch (place.part) {
    case Part::frequency:
      return typed.at("frequency");
    case Part::equation:
      return typed.at("equations").children.at(place.index);
    case Part::definition:
      return typed.at("define").children.at(place.index);
    case Part::parameter:
      return *parameters.at(place.index);
    case Part::whole:
      break;
  }
  return typed;
}

}  // namespace

model::Model read_model(const YamlNode& node, const YamlNode& studies,
                        std::span<const BuiltInModel> built_in) {
  if (!node.is_map()) {
    std::vector<std::string> choices;
    for (const BuiltInModel& each : built_in) {
      if (node.scalar == each.name) return each.make();
      choices.push_back(each.name);
    }
    choices.emplace_back("{frequency: ..., equations: {...}}");
    static_cast<void>(node.choice(choices));
  }
  node.allow_only({"frequency", "define", "equations"});
  model::TypedModel typed;
  typed.frequency = node.at("frequency").text();
  typed.equations = named_texts(&node.at("equations"));
  typed.definitions = named_texts(node.find("define"));
  const std::vector<const YamlNode*> parameters = parameter_mentions(studies);
  for (const YamlNode* mention : parameters) typed.parameters.push_back(mention->key);
  try {
    return model::build_model(typed);
  } catch (const model::TypedModelError& error) {
    const YamlNode& at = node_at(error.place(), node, parameters);
    if (error.place().offset) at.fail_within(*error.place().offset, error.what());
    at.fail_at_key(error.what());
  }
}

}  // namespace graze::config
