#include "config/study_tree.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/numbers.hpp"
#include "config/study_keys.hpp"
#include "formats/suggestion.hpp"
#include "formats/text_file.hpp"

namespace graze::config {
namespace {

YamlNode& entry_of(YamlNode& map, std::string_view key) {
  return map.children[&map.at(key) - map.children.data()];
}

bool is_among(const std::vector<StudyKey>& keys, std::string_view name) {
  return std::ranges::count(keys, name, &StudyKey::name) > 0;
}

void refuse_misplaced(const YamlNode& study, const std::vector<StudyKey>& file_keys) {
  for (const YamlNode& entry : study.entries()) {
    if (is_among(file_keys, entry.key)) {
      entry.fail_at_key(fmt::format("'{}' belongs at the top of the file", entry.key));
    }
  }
  study.allow_only(study_key_names());
}

void inherit(YamlNode& study, const YamlNode& root, const std::vector<StudyKey>& file_keys) {
  YamlNode layers{.kind = YamlNode::Kind::list, .key = "parameters"};
  for (const YamlNode* map : {root.find("parameters"), study.find("parameters")}) {
    if (map != nullptr && map->scalar != kNone) layers.children.push_back(*map);
  }
  study.set(std::move(layers));
  for (const YamlNode& entry : root.children) {
    if (!is_among(file_keys, entry.key) && study.find(entry.key) == nullptr) study.set(entry);
  }
}

void check_weight(std::size_t weight, const YamlNode& study) {
  if (weight <= formats::kMaxYamlValues) return;
  study.fail_at_key(
      fmt::format("the studies hold more than the limit of {} keys and values, each "
                  "with what it takes from the top of the file",
                  formats::kMaxYamlValues));
}

YamlNode parse_override_value(const std::string& option, const std::string& text) {
  YamlNode value = formats::parse_yaml({option, formats::decode_text(text, option), true});
  if (value.kind == YamlNode::Kind::empty) value.fail("a value is missing after '='");
  return value;
}

// Makes the maps along the dotted path that are missing, or that hold something else.
void set_path(YamlNode& map, std::string_view path, YamlNode value) {
  const std::size_t dot = path.find('.');
  const std::string key(path.substr(0, dot));
  if (dot == std::string_view::npos) {
    value.name(key);
    map.set(std::move(value));
    return;
  }
  if (const YamlNode* inner = map.find(key); inner == nullptr || !inner->is_map()) {
    map.set({.kind = YamlNode::Kind::map, .key = key, .source = value.source});
  }
  set_path(entry_of(map, key), path.substr(dot + 1), std::move(value));
}

bool gives_parameter(const YamlNode& study, const std::string& name) {
  return std::ranges::any_of(study.at("parameters").children,
                             [&](const YamlNode& layer) { return layer.find(name) != nullptr; });
}

bool holds_text(const YamlNode& node, const std::string& text) {
  return node.scalar.find(text) != std::string::npos ||
         std::ranges::any_of(node.children,
                             [&](const auto& child) { return holds_text(child, text); });
}

void override_study(YamlNode& study, const std::string& path, const YamlNode& value,
                    const YamlNode* model) {
  const std::string first = path.substr(0, path.find('.'));
  const bool gives_number = first == path && value_of(value.scalar);
  std::vector<std::string> keys;
  for (const StudyKey& key : study_keys()) {
    // title=2024 is a title, unless the equations may have a parameter of that name.
    const bool is_its_text =
        key.form == kText && key.name == first && (model == nullptr || !holds_text(*model, first));
    if (!key.newer || !gives_number || is_its_text) keys.push_back(key.name);
  }
  if (first == "angles" && !gives_number)
    value.fail("'angles' belongs to the model; set model.angles");
  const bool is_setting = std::ranges::count(keys, first) > 0;
  const std::string hint = formats::did_you_mean(first, keys);
  // A misspelt key would otherwise be reported as an unknown parameter. One that the file gives a
  // value to is a parameter, whatever it resembles.
  if (!is_setting && (first != path || (!hint.empty() && !gives_parameter(study, first)))) {
    value.fail(fmt::format("unknown key '{}'{}", first, hint));
  }
  if (is_setting && first != "parameters") {
    set_path(study, path, value);
    return;
  }
  YamlNode holder;
  set_path(holder, is_setting ? path : "parameters." + path, value);
  entry_of(study, "parameters").children.push_back(holder.at("parameters"));
}

// A study's name may hold dots, so the longest name that starts the path is taken.
void override_named_study(YamlNode& studies, const std::string& path, const YamlNode& value,
                          const YamlNode* model) {
  YamlNode* named = nullptr;
  std::vector<std::string> names;
  for (YamlNode& study : studies.children) {
    names.push_back(study.key);
    if (path.starts_with(study.key + '.') && (named == nullptr || study.key > named->key)) {
      named = &study;
    }
  }
  if (named == nullptr) {
    const std::string name = path.substr(0, path.find('.'));
    value.fail(name == path ? "write studies.NAME.KEY=value"
                            : fmt::format("there is no study '{}'{}", name,
                                          formats::did_you_mean(name, names)));
  }
  override_study(*named, path.substr(named->key.size() + 1), value, model);
}

void apply_override(YamlNode& root, const std::vector<StudyKey>& file_keys,
                    const std::string& assignment) {
  const std::string option = "--set " + assignment;
  // Only a study's name can put '=' into the key.
  const std::size_t equals =
      assignment.starts_with("studies.") ? assignment.rfind('=') : assignment.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw formats::InputError({option}, "write key=value, as in --set xi=0.05");
  }
  const std::string path = assignment.substr(0, assignment.find_last_not_of(' ', equals - 1) + 1);
  const YamlNode value = parse_override_value(option, assignment.substr(equals + 1));
  if (std::ranges::count(path, '.') >= formats::kMaxYamlDepth)
    value.fail("the key has too many parts");

  const std::string first = path.substr(0, path.find('.'));
  if (first == "studies") {
    override_named_study(entry_of(root, first),
                         path.substr(std::min(path.size(), first.size() + 1)), value,
                         root.find("model"));
  } else if (is_among(file_keys, first)) {
    set_path(root, path, value);
  } else {
    for (YamlNode& study : entry_of(root, "studies").children)
      override_study(study, path, value, root.find("model"));
  }
}

}  // namespace

YamlNode complete_studies(YamlNode root, const std::vector<StudyKey>& file_keys,
                          const std::vector<std::string>& overrides) {
  if (root.kind == YamlNode::Kind::empty)
    throw formats::InputError({root.source->name}, "the file is empty");
  std::vector<std::string> top_keys = study_key_names();
  for (const StudyKey& key : file_keys) top_keys.push_back(key.name);
  root.allow_only(top_keys);

  YamlNode& studies = entry_of(root, "studies");
  if (studies.entries().empty() || studies.children.size() > kMaxStudies) {
    studies.fail_at_key(fmt::format("'studies' must hold from 1 to {} studies", kMaxStudies));
  }
  if (const YamlNode* vary = studies.find("vary");
      vary != nullptr && vary->find("vary") == nullptr) {
    vary->fail_at_key("a study needs a name, with 'vary' and its other keys indented under it");
  }
  std::size_t weight = 0;
  for (YamlNode& study : studies.children) {
    refuse_misplaced(study, file_keys);
    inherit(study, root, file_keys);
    weight += study.weight();
    check_weight(weight, study);
  }
  for (const std::string& assignment : overrides) apply_override(root, file_keys, assignment);
  return root;
}

}  // namespace graze::config
