#include "config/study_draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/numbers.hpp"
#include "expression/calculus.hpp"

namespace graze::config {
namespace {

const model::Alias* alias_called(const model::Model& model, std::string_view name) {
  const auto found = std::ranges::find(model.aliases, name, &model::Alias::name);
  return found == model.aliases.end() ? nullptr : &*found;
}

// The value under the name that was given, if that is scaled.
double in_units(const ScaledName* scaled, double value) {
  return scaled != nullptr ? value * scaled->unit.value() : value;
}

}  // namespace

const ScaledName* scaled_called(std::span<const ScaledName> scaled_names, std::string_view name) {
  const auto found = std::ranges::find(scaled_names, name, &ScaledName::name);
  return found == scaled_names.end() ? nullptr : &*found;
}

std::optional<int> parameter_called(const model::Model& model, std::string_view name,
                                    std::span<const ScaledName> scaled_names) {
  if (const ScaledName* scaled = scaled_called(scaled_names, name)) return scaled->parameter;
  const model::Alias* alias = alias_called(model, name);
  return alias != nullptr ? alias->parameter : model.find_parameter(name);
}

std::string describe_range(const model::Model& model, int parameter) {
  const model::Parameter& declared = model.parameters[parameter];
  std::string text;
  if (std::isfinite(declared.lowest)) {
    text = fmt::format("{} {}", declared.lowest_excluded ? "above" : "at least", declared.lowest);
  }
  if (std::isfinite(declared.highest)) {
    text += fmt::format("{}at most {}", text.empty() ? "" : " and ", declared.highest);
  }
  if (text.empty()) text = "finite";
  return parameter == model.smoothing_parameter() ? text + ", or inf" : text;
}

StudyDraft::StudyDraft(const std::string& name, const StudyFile& file)
    : scaled_names_(file.scaled_names) {
  study.name = name;
  study.model = file.model;
  fixed_.resize(study.model->parameters.size());
  study.parameters = study.model->default_parameters();
}

YamlNode StudyDraft::evaluated(const YamlNode& value) const {
  return config::evaluated(value, study.model.get());
}

std::string StudyDraft::stated(const Mention& mention, double value) const {
  return fmt::format("{} = {:.15g}",
                     mention.scaled != nullptr ? mention.scaled->name
                                               : study.model->parameters[mention.parameter].name,
                     in_units(mention.scaled, value));
}

std::vector<StudyDraft::Mention> StudyDraft::mentions(const YamlNode& map) const {
  const model::Model& model = *study.model;
  std::vector<std::string> known;
  for (const model::Parameter& parameter : model.parameters) known.push_back(parameter.name);
  for (const model::Alias& alias : model.aliases) known.push_back(alias.name);
  for (const ScaledName& scaled : scaled_names_) {
    if (scaled.unit) {
      known.push_back(scaled.name);
    } else if (const YamlNode* entry = map.find(scaled.name)) {
      entry->fail_at_key(scaled.objection);
    }
  }
  map.allow_only(known, "parameter");

  std::vector<Mention> found;
  for (const YamlNode& entry : map.entries()) {
    const int parameter = *parameter_called(model, entry.key, scaled_names_);
    const auto twin = std::ranges::find(found, parameter, &Mention::parameter);
    if (twin != found.end()) {
      entry.fail_at_key(fmt::format("'{}' and '{}' give the same parameter; keep one of them",
                                    twin->entry->key, entry.key));
    }
    found.push_back({&entry, parameter, alias_called(model, entry.key),
                     scaled_called(scaled_names_, entry.key)});
  }
  return found;
}

double StudyDraft::convert(const Mention& mention, const YamlNode& at, double value) const {
  const model::Parameter& declared = study.model->parameters[mention.parameter];
  if (value == model::kInfinity && mention.parameter == study.model->smoothing_parameter()) {
    return value;
  }
  const double converted = mention.alias != nullptr
                               ? value * study.parameters[mention.alias->divisor]
                               : value / in_units(mention.scaled, 1);
  const bool low =
      declared.lowest_excluded ? converted <= declared.lowest : converted < declared.lowest;
  if (low || converted > declared.highest || !std::isfinite(converted)) {
    at.fail(fmt::format(
        "{} = {} is out of range: {} must be {}", mention.entry->key, value, declared.name,
        std::isfinite(converted) ? describe_range(*study.model, mention.parameter) : "finite"));
  }
  return converted;
}

void StudyDraft::read_parameters(const std::vector<YamlNode>& layers) {
  for (const YamlNode& layer : layers) {
    for (const Mention& mention : mentions(layer)) fixed_[mention.parameter] = mention;
  }
  for (const bool aliased : {false, true}) {
    for (const Mention& mention : fixed_) {
      if (mention.entry == nullptr || (mention.alias != nullptr) != aliased) continue;
      study.parameters[mention.parameter] =
          convert(mention, *mention.entry, evaluated(*mention.entry).number_or_infinity());
    }
  }
}

study::Window StudyDraft::read_window(const YamlNode& role, std::string& name_given) {
  if (!role.is_map() || role.children.size() != 1) {
    role.fail(fmt::format("'{}' takes one parameter and its window, as in {{name: [low, high]}}",
                          role.key));
  }
  const Mention mention = mentions(role).front();
  const YamlNode& entry = *mention.entry;
  if (!entry.is_list() || entry.children.size() != 2) {
    refuse_programmed_range(entry.is_list() && !entry.children.empty() ? entry.children[0] : entry);
    entry.fail(fmt::format("the window of '{}' must be two numbers, [low, high]", entry.key));
  }
  const auto end = [&](const YamlNode& item) {
    return convert(mention, item, evaluated(item).number());
  };
  const study::Window window{mention.parameter, end(entry.children[0]), end(entry.children[1])};
  if (window.low >= window.high) {
    entry.fail(fmt::format("the window of '{}' is {}; write [low, high]", entry.key,
                           window.low == window.high ? "empty" : "reversed"));
  }
  if (std::ranges::any_of(roles_, [&](const Role& other) {
        return other.is_window && other.mention.parameter == mention.parameter;
      })) {
    entry.fail_at_key(fmt::format("'{}' already has a window; '{}' needs another parameter",
                                  entry.key, role.key));
  }
  roles_.push_back({mention, window.low, window.high, true});
  name_given = entry.key;
  return window;
}

std::vector<double> StudyDraft::axis_values(const Mention& mention) const {
  const YamlNode& entry = *mention.entry;
  if (entry.is_map()) {
    std::vector<double> values = range_values(entry, *study.model, kMaxSections);
    for (double& value : values) value = convert(mention, entry, value);
    return values;
  }
  if (!entry.is_list()) return {convert(mention, entry, evaluated(entry).number_or_infinity())};
  if (entry.children.empty()) entry.fail(fmt::format("'{}' has no values", entry.key));
  std::vector<double> values;
  for (const YamlNode& item : entry.children) {
    values.push_back(convert(mention, item, evaluated(item).number_or_infinity()));
  }
  return values;
}

void StudyDraft::read_sections(const YamlNode& role) {
  if (role.entries().size() > kMaxSectionAxes) {
    role.fail_at_key(fmt::format("a grid has at most {} parameters", kMaxSectionAxes));
  }
  for (const Mention& mention : mentions(role)) {
    const YamlNode& entry = *mention.entry;
    if (mention.parameter == study.vary.parameter) {
      entry.fail_at_key(
          fmt::format("'{}' is under 'vary' already; sections need another parameter", entry.key));
    }
    study.sections.push_back({mention.parameter, axis_values(mention)});
    names.sections.push_back(entry.key);
    if (study.section_count() > kMaxSections) {
      entry.fail(fmt::format("the grid has more than the limit of {} sections", kMaxSections));
    }
    std::vector<double> sorted = study.sections.back().values;
    std::ranges::sort(sorted);
    if (const auto twin = std::ranges::adjacent_find(sorted); twin != sorted.end()) {
      entry.fail(fmt::format("{} stands twice among the sections", stated(mention, *twin)));
    }
    roles_.push_back({mention, sorted.front(), sorted.back(), false});
  }
}

void StudyDraft::read_marks(const YamlNode& role) {
  if (!role.is_map() || role.children.size() != 1 ||
      mentions(role).front().parameter != study.vary.parameter) {
    role.fail(fmt::format("'at' takes values of the parameter under 'vary', as in {{{}: [a, b]}}",
                          names.vary));
  }
  const YamlNode& entry = role.children.front();
  const Mention mention = mentions(role).front();
  study.at = axis_values(mention);
  if (study.at.size() > kMaxMarks)
    entry.fail(fmt::format("'at' takes at most {} values", kMaxMarks));
  for (std::size_t k = 0; k < study.at.size(); ++k) {
    if (study.at[k] >= study.vary.low && study.at[k] <= study.vary.high) continue;
    (entry.is_list() ? entry.children[k] : entry)
        .fail(fmt::format("{} is outside the window of 'vary', from {:.15g} to {:.15g}",
                          stated(mention, study.at[k]), in_units(mention.scaled, study.vary.low),
                          in_units(mention.scaled, study.vary.high)));
  }
  std::ranges::sort(study.at);
  if (const auto twin = std::ranges::adjacent_find(study.at); twin != study.at.end()) {
    entry.fail(fmt::format("{} stands twice under 'at'", stated(mention, *twin)));
  }
}

bool is_swept(const study::Study& study, int parameter) {
  return parameter == study.vary.parameter ||
         std::ranges::count(study.sections, parameter, &study::Axis::parameter) > 0;
}

bool StudyDraft::has_only_exact_sections() const {
  const std::optional<int> smoothing = study.model->smoothing_parameter();
  if (!smoothing) return false;
  if (!is_swept(study, *smoothing)) return study.model->is_exact(study.parameters);
  return std::ranges::any_of(roles_, [](const Role& role) { return std::isinf(role.low); });
}

void StudyDraft::check_alias(const Mention& mention) const {
  if (mention.alias == nullptr) return;
  for (const Role& role : roles_) {
    if (role.mention.parameter != mention.alias->divisor) continue;
    mention.entry->fail_at_key(
        fmt::format("'{0}' is {1} / {2}, and this study changes {2}; give {1}", mention.alias->name,
                    study.model->parameters[mention.parameter].name, role.mention.entry->key));
  }
}

// At the corners of the box that the study covers.
void StudyDraft::check_frequency(const YamlNode& whole) const {
  const std::span frequency(&study.model->frequency, 1);
  std::vector<std::vector<double>> corners{study.parameters};
  for (const Role& role : roles_) {
    const model::Variable variable{model::VariableKind::parameter, role.mention.parameter};
    if (model::differentiate(frequency, variable).front().is(0)) continue;
    const std::size_t count = corners.size();
    for (std::size_t i = 0; i < count; ++i) {
      for (const double end : {role.low, role.high}) {
        if (corners[i][variable.index] == end) continue;
        corners.push_back(corners[i]);
        corners.back()[variable.index] = end;
      }
    }
  }
  for (const std::vector<double>& corner : corners) {
    const double value = model::evaluate(frequency, {{}, corner, 0, {}}).front();
    if (value > 0 && std::isfinite(value)) continue;
    whole.fail_at_key(fmt::format(
        "the forcing frequency reaches {} in this study; it must stay finite and above 0", value));
  }
}

void StudyDraft::finish(const YamlNode& whole) {
  study.parameters[study.vary.parameter] = study.vary.low;
  for (const study::Axis& axis : study.sections) study.parameters[axis.parameter] = axis.values[0];
  for (const Role& role : roles_) check_alias(role.mention);
  for (int i = 0; i < std::ssize(fixed_); ++i) {
    if (is_swept(study, i)) continue;
    check_alias(fixed_[i]);
    if (std::isnan(study.parameters[i])) {
      whole.fail_at_key(
          fmt::format("this study gives '{}' no value; add it under 'parameters' or "
                      "'sections'",
                      study.model->parameters[i].name));
    }
  }
  check_frequency(whole);
}

YamlNode StudyDraft::fixed_parameters() const {
  YamlNode map = formats::yaml_map("parameters");
  for (int i = 0; i < std::ssize(fixed_); ++i) {
    if (is_swept(study, i)) continue;
    map.children.push_back(fixed_[i].entry != nullptr
                               ? *fixed_[i].entry
                               : formats::yaml_scalar(study.model->parameters[i].name,
                                                      fmt::format("{}", study.parameters[i])));
  }
  return map;
}

}  // namespace graze::config
