#include "config/study_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "config/structure/study_structure.hpp"
#include "config/study_barriers.hpp"
#include "config/study_keys.hpp"
#include "model/typed/typed_structure.hpp"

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

std::vector<const YamlNode*> output_mentions(const YamlNode& studies) {
  std::vector<const YamlNode*> mentions;
  for (const YamlNode& study : studies.entries()) {
    const YamlNode* outputs = study.find("outputs");
    if (outputs == nullptr || !outputs->is_map()) continue;
    for (const YamlNode& entry : outputs->children) mentions.push_back(&entry);
  }
  return mentions;
}

const YamlNode& node_at(const model::Place& place, const YamlNode& typed,
                        const StudyStructure* structure,
                        const std::vector<const YamlNode*>& parameters,
                        const std::vector<const YamlNode*>& outputs) {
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
    case Part::output:
      return *outputs.at(place.index);
    case Part::gap:
      return impacts_under(typed)[place.index].at("gap");
    case Part::jump:
      return impacts_under(typed)[place.index].at("then").children.at(place.item);
    case Part::limit: {
      const YamlNode& entry = typed.at("limits").children.at(place.index);
      return place.offset ? entry.children.at(place.item) : entry;
    }
    case Part::point:
      return typed.at("structure").at("points").children.at(place.index);
    case Part::input:
      return structure->source()->description().inputs.at(place.index).node;
    case Part::whole:
      break;
  }
  return typed;
}

std::span<const YamlNode> names_under(const YamlNode& angles) {
  return angles.is_list() ? std::span(angles.children) : std::span(&angles, 1);
}

std::vector<int> read_angles(const YamlNode* node, const std::vector<std::string>& states) {
  std::vector<int> angles;
  if (node == nullptr) return angles;
  for (const YamlNode& name : names_under(*node)) {
    if (name.kind != YamlNode::Kind::scalar) name.fail("'angles' is a list of states, such as [x]");
    const int state = static_cast<int>(name.choice(states));
    if (std::ranges::count(angles, state) > 0)
      name.fail(fmt::format("'{}' stands twice under 'angles'", name.scalar));
    angles.push_back(state);
  }
  return angles;
}

}  // namespace

std::vector<model::NamedText> named_texts(const YamlNode* map) {
  std::vector<model::NamedText> texts;
  if (map == nullptr) return texts;
  for (const YamlNode& entry : map->entries()) texts.push_back({entry.key, entry.text()});
  return texts;
}

void fail_at(const YamlNode& node, const model::TypedModelError& error) {
  if (error.place().offset) node.fail_within(*error.place().offset, error.what());
  node.fail_at_key(error.what());
}

void check_angles(const YamlNode& model, const study::Study& study) {
  if (const std::optional<int> k = study::first_false_angle(study)) {
    const YamlNode& name = names_under(model.at("angles"))[*k];
    name.fail(fmt::format(
        "'{0}' is no angle: the equations must depend on it, and stay the same when 2*pi is added "
        "to it, as sin({0}) does. Only radians will do",
        name.scalar));
  }
}

model::Model read_model(const YamlNode& node, const YamlNode& studies,
                        std::span<const BuiltInModel> built_in, StudyStructure* structure) {
  if (!node.is_map()) {
    std::vector<std::string> choices;
    for (const BuiltInModel& each : built_in) {
      if (node.scalar == each.name) return each.make();
      choices.push_back(each.name);
    }
    choices.emplace_back("{frequency: ..., equations: {...}}");
    static_cast<void>(node.choice(choices));
  }
  node.allow_only({"frequency", "define", "equations", "structure", "angles", "impacts", "limits"});
  model::TypedModel typed;
  typed.frequency = node.at("frequency").text();
  typed.equations =
      named_texts(structure != nullptr ? node.find("equations") : &node.at("equations"));
  typed.definitions = named_texts(node.find("define"));
  read_barriers(node, typed);
  const std::vector<const YamlNode*> parameters = parameter_mentions(studies);
  for (const YamlNode* mention : parameters) typed.parameters.push_back(mention->key);
  const std::vector<const YamlNode*> outputs = output_mentions(studies);
  for (const YamlNode* mention : outputs) typed.outputs.push_back({mention->key, mention->text()});
  const auto add_angles = [&](model::Model& built) {
    built.angles = read_angles(node.find("angles"), model::named_states(built));
  };
  try {
    if (structure != nullptr) return structure->build_model(typed, add_angles);
    model::Model built = model::build_model(typed);
    add_angles(built);
    return built;
  } catch (const model::TypedModelError& error) {
    fail_at(node_at(error.place(), node, structure, parameters, outputs), error);
  }
}

}  // namespace graze::config
