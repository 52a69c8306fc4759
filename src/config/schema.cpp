#include "config/schema.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "config/built_in_model.hpp"
#include "config/ranges.hpp"

namespace graze::config {
namespace schema {
namespace {

Json string(std::string_view text) {
  Json json = "\"";
  for (const char c : text) json.append(c == '"' || c == '\\' ? 1 : 0, '\\').append(1, c);
  return json + '"';
}

Json array(const std::vector<Json>& items) { return fmt::format("[{}]", fmt::join(items, ",")); }

Json strings(std::vector<std::string> words) {
  for (std::string& word : words) word = string(word);
  return array(words);
}

Json object(const Members& members) {
  std::vector<Json> entries;
  for (const auto& [name, value] : members) entries.push_back(string(name) + ':' + value);
  return fmt::format("{{{}}}", fmt::join(entries, ","));
}

Json reference(const std::string& name) {
  return object({{"$ref", string("#/definitions/" + name)}});
}

Json requiring(const std::vector<std::string>& names) {
  return object({{"required", strings(names)}});
}

Json in_each_study(const Json& rule) {
  return object({{"studies", object({{"additionalProperties", rule}})}});
}

// Text may have no letters but those of exponents, pi and inf, unless it calls a function.
Json number_definition() {
  const std::string_view pattern =
      R"(^([^A-Za-z,:;%\[\]]|[0-9.][eE]|pi|[iI][nN][fF](inity)?)+$|[a-z0-9] *\()";
  const Json range = object(
      {{"type", string("string")}, {"pattern", string("(" + range_function_names() + R"()\()")}});
  return object(
      {{"type", strings({"number", "string"})}, {"pattern", string(pattern)}, {"not", range}});
}

Json values_definition() {
  const Members ends = {{"from", number()}, {"to", number()}};
  Members counted = ends;
  counted.emplace_back("count", whole(2, kMaxSections));
  counted.emplace_back("spacing", one_of_words({"linear", "log"}));
  Members stepped = ends;
  stepped.emplace_back("step", number());
  stepped.emplace_back("spacing", one_of_words({"linear"}));
  return either({number(), list_of(number()), keys(counted, {"from", "to", "count"}),
                 keys(stepped, {"from", "to", "step"})});
}

Json of_key(const StudyKey& key) {
  const bool optional = key.default_value == kNone;
  return described(
      optional ? either({key.schema, one_of_words({key.default_value})}) : key.schema,
      fmt::format("{} Value: {}. {}.", without_links(key.description), key.form,
                  key.default_value.empty() ? "Required" : "Default: " + key.default_value));
}

Json parameter_names(const BuiltInModel& built_in) {
  const model::Model model = built_in.make();
  Members names;
  const auto add = [&](const std::string& name, const std::string& description) {
    names.emplace_back(name, object({{"description", string(description)}}));
  };
  for (const model::Parameter& parameter : model.parameters)
    add(parameter.name, parameter.description);
  for (const model::Alias& alias : model.aliases) {
    add(alias.name,
        model.parameters[alias.parameter].name + " / " + model.parameters[alias.divisor].name);
  }
  for (const ScaledName& scaled : built_in.scaled_names(formats::yaml_map(""), model))
    add(scaled.name, scaled.description);
  return object({{"properties", object(names)}, {"additionalProperties", "false"}});
}

// Where the file names this model, only its parameters may be named.
Json rule_of(const BuiltInModel& built_in) {
  Members roles;
  for (const StudyKey& key : study_keys()) {
    if (key.names_parameters || key.name == "at")
      roles.emplace_back(key.name, reference(built_in.name));
  }
  const Json study = object({{"properties", object(roles)}});
  const Json named = object({{"model", one_of_words({built_in.name})}});
  const Json studies = object({{"properties", in_each_study(study)}});
  return object({{"if", object({{"properties", named}})},
                 {"then", object({{"allOf", array({study, studies})}})}});
}

std::string indented(const Json& json) {
  std::string text;
  std::size_t depth = 0;
  bool quoted = false;
  const auto new_line = [&] { text.append("\n").append(2 * depth, ' '); };
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char c = json[i];
    if (!quoted && (c == '}' || c == ']')) {
      --depth;
      new_line();
    }
    text += c;
    if (c == '\\') text += json[++i];
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if (c == ':') text += ' ';
    if (c == '{' || c == '[') ++depth;
    if (c == '{' || c == '[' || c == ',') new_line();
  }
  return text + '\n';
}

Json bounded(Members members, double lowest, double highest) {
  members.emplace_back("allOf", array({number()}));
  members.emplace_back("minimum", fmt::format("{}", lowest));
  members.emplace_back("maximum", fmt::format("{}", highest));
  return object(members);
}

}  // namespace

Json number() { return reference("number"); }
Json number(double lowest, double highest) { return bounded({}, lowest, highest); }
Json whole(double lowest, double highest) {
  return bounded({{"type", strings({"integer", "string"})}}, lowest, highest);
}
Json text() { return object({{"not", object({{"type", strings({"object", "array", "null"})}})}}); }
Json one_of_words(const std::vector<std::string>& words) {
  return object({{"enum", strings(words)}});
}
Json either(const std::vector<Json>& choices) { return object({{"anyOf", array(choices)}}); }
Json list_of(const Json& item, int least) {
  return object({{"type", string("array")}, {"items", item}, {"minItems", std::to_string(least)}});
}
Json window() {
  return object(
      {{"type", string("array")}, {"items", number()}, {"minItems", "2"}, {"maxItems", "2"}});
}
Json values() { return reference("values"); }

Json names_with(const Json& value, int least, int most) {
  Members members = {{"type", least > 0 ? string("object") : strings({"object", "null"})},
                     {"additionalProperties", value}};
  if (least > 0) members.emplace_back("minProperties", std::to_string(least));
  if (most > 0) members.emplace_back("maxProperties", std::to_string(most));
  return object(members);
}

Json keys(const Members& members, const std::vector<std::string>& required) {
  Members all = {{"type", required.empty() ? strings({"object", "null"}) : string("object")},
                 {"properties", object(members)},
                 {"additionalProperties", "false"}};
  if (!required.empty()) all.emplace_back("required", strings(required));
  return object(all);
}

Json with_one_of(const Json& map, const std::vector<std::string>& names) {
  std::vector<Json> choices;
  choices.reserve(names.size());
  for (const std::string& name : names) choices.push_back(requiring({name}));
  return map.substr(0, map.size() - 1) + ',' + either(choices).substr(1);
}

Json described(const Json& value, const std::string& description) {
  return object({{"description", string(description)}, {"allOf", array({value})}});
}

}  // namespace schema

std::string without_links(std::string markdown) {
  for (std::size_t end = 0; (end = markdown.find("](")) != std::string::npos;) {
    markdown.erase(end, markdown.find(')', end) + 1 - end);
    markdown.erase(markdown.rfind('[', end), 1);
  }
  return markdown;
}

std::string study_schema(std::span<const BuiltInModel> built_in) {
  using namespace schema;
  Members definitions = {{"number", number_definition()}, {"values", values_definition()}};
  Members top;
  std::vector<std::string> required;
  for (const StudyKey& key : file_keys(built_in)) {
    top.emplace_back(key.name, of_key(key));
    if (key.default_value.empty()) required.push_back(key.name);
  }
  Members study;
  std::vector<Json> rules;
  for (const StudyKey& key : study_keys()) {
    definitions.emplace_back(key.name, of_key(key));
    top.push_back(study.emplace_back(key.name, reference(key.name)));
    if (!key.default_value.empty()) continue;
    const Json own = object({{"type", string("object")}, {"required", strings({key.name})}});
    rules.push_back(object(
        {{"if", requiring({key.name})}, {"else", object({{"properties", in_each_study(own)}})}}));
  }
  rules.push_back(object({{"properties", in_each_study(keys(study))}}));
  for (const BuiltInModel& model : built_in) {
    definitions.emplace_back(model.name, parameter_names(model));
    rules.push_back(rule_of(model));
  }
  return indented(object({{"$schema", string("http://json-schema.org/draft-07/schema#")},
                          {"title", string("graze study file")},
                          {"type", string("object")},
                          {"properties", object(top)},
                          {"required", strings(required)},
                          {"additionalProperties", "false"},
                          {"allOf", array(rules)},
                          {"definitions", object(definitions)}}));
}

}  // namespace graze::config
