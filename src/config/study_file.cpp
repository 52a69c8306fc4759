#include "config/study_file.hpp"

#include <fmt/format.h>

#include <map>

#include "config/built_in_model.hpp"
#include "config/numbers.hpp"
#include "config/structure/study_structure.hpp"
#include "config/study_barriers.hpp"
#include "config/study_keys.hpp"
#include "config/study_model.hpp"
#include "config/study_outputs.hpp"
#include "config/study_tree.hpp"
#include "formats/text_file.hpp"

namespace graze::config {
namespace {

// So that 0.50, 5e-1 and 1/2 resolve to the same text, and share a checkpoint.
void spell_numbers_alike(YamlNode& node) {
  if (const auto value = node.scalar.empty() ? std::nullopt : value_of(node.scalar))
    node.scalar = fmt::format("{}", *value);
  for (YamlNode& child : node.children) spell_numbers_alike(child);
}

// Adds the study to the file, and returns it as resolved.
YamlNode read_study(const YamlNode& given, StudyDraft draft, StudyFile& file) {
  YamlNode resolved = formats::yaml_map(given.key);
  resolved.children.reserve(study_keys().size());  // The draft points into them.
  for (const StudyKey& key : study_keys()) {
    const YamlNode* own = given.find(key.name);
    if (key.newer && (own == nullptr || own->scalar == key.default_value)) continue;
    const bool required = key.default_value.empty();
    YamlNode& value = resolved.children.emplace_back(
        required || own != nullptr ? given.at(key.name)
                                   : formats::yaml_scalar(key.name, key.default_value));
    if (key.default_value == kNone && value.scalar == kNone) continue;
    key.read(value, draft);
  }
  draft.finish(given);
  resolved.set(draft.fixed_parameters());
  for (const StudyKey& key : study_keys()) {
    if (const YamlNode* value = resolved.find(key.name); value != nullptr && !key.is_text)
      spell_numbers_alike(resolved.set(*value));
  }
  draft.study.modes_are_given = file.structure && file.structure->has_fixed_modes();
  file.studies.push_back(std::move(draft.study));
  file.role_names.push_back(std::move(draft.names));
  return resolved;
}

// A parameter set on the command line is meant to change something.
void refuse_idle_overrides(const YamlNode& studies, const StudyFile& file) {
  std::map<std::string, const YamlNode*> idle;  // Null once it has an effect in some study.
  for (std::size_t i = 0; i < file.studies.size(); ++i) {
    for (const YamlNode& layer : studies.children[i].at("parameters").children) {
      for (const YamlNode& entry : layer.children) {
        if (!entry.source || !entry.source->is_option) continue;
        const auto found = idle.emplace(entry.source->name + entry.key, &entry).first;
        if (!is_swept(file.studies[i],
                      *parameter_called(*file.model, entry.key, file.scaled_names))) {
          found->second = nullptr;
        }
      }
    }
  }
  for (const auto& [option, entry] : idle) {
    if (entry == nullptr) continue;
    entry->fail(
        fmt::format("this has no effect, as {0} takes its values from 'vary' or "
                    "'sections'; set vary.{0} or sections.{0}",
                    entry->key));
  }
}

// With the files that it names put in, and its studies complete.
YamlNode read_tree(const StudyFile& file, std::span<const BuiltInModel> built_in) {
  try {
    YamlNode root = formats::parse_yaml(file.given, file.path);
    const auto inline_files = [&](const std::filesystem::path& folder) {
      for (const BuiltInModel& each : built_in) each.inline_files(root, folder);
    };
    inline_files(std::filesystem::path(file.path).parent_path());
    root = complete_studies(std::move(root), file_keys(built_in), file.overrides);
    inline_files("");  // Those that an override names.
    return root;
  } catch (const formats::SplitValue& split) {
    refuse_programmed_range(*split.whole);
    throw;
  }
}

StudyFile unread_file(const std::string& text, const std::string& path,
                      std::span<const BuiltInModel> built_in,
                      const std::vector<std::string>& overrides) {
  StudyFile file;
  file.path = path;
  file.given = formats::decode_text(text, path);
  file.overrides = overrides;
  file.built_in =
      std::make_shared<const std::vector<BuiltInModel>>(built_in.begin(), built_in.end());
  return file;
}

// Gives the file its model, and its structure unless it has that. Returns the key as resolved.
YamlNode add_model(const YamlNode& root, StudyFile& file, const Once& once) {
  YamlNode node = root.at("model");
  const YamlNode* described = node.is_map() ? node.find("structure") : nullptr;
  const std::filesystem::path folder = std::filesystem::path(file.path).parent_path();
  std::shared_ptr<StudyStructure> reduced;
  if (described != nullptr && file.structure) {
    reduced = std::make_shared<StudyStructure>(*file.structure);
  } else if (described != nullptr) {
    reduced = std::make_shared<StudyStructure>(
        std::make_shared<StructureSource>(*described, folder, once), 0);
  }
  file.model = std::make_shared<const model::Model>(
      read_model(node, root.at("studies"), *file.built_in, reduced.get()));
  file.structure = reduced;
  if (reduced) node.set(reduced->source()->resolved(folder));
  return node;
}

// At the ends of the windows, where a scale is likeliest to be wrong.
void check_scales(const StudyStructure& reduced, const study::Study& study) {
  for (const std::vector<double>& sample : study.sample_parameters()) {
    for (const auto& window : {std::optional(study.vary), study.loci, study.cusp_loci}) {
      if (!window) continue;
      for (const double end : {window->low, window->high}) {
        std::vector<double> parameters = sample;
        parameters[window->parameter] = end;
        reduced.check_scales(parameters, study.name);
      }
    }
  }
}

// A model written in C++, or a structure that is reduced already, comes with the file.
StudyFile read_rest(StudyFile file, const Once& once = {}) {
  const std::span built_in(*file.built_in);
  YamlNode root = read_tree(file, built_in);
  const YamlNode& studies = root.at("studies");

  YamlNode resolved;
  const bool in_text = file.model == nullptr;
  if (!in_text) {
    const std::string& name = file.model->name;
    if (const YamlNode* named = root.find("model")) static_cast<void>(named->choice({name}));
    resolved.set(formats::yaml_scalar("model", name));
  } else {
    resolved.set(add_model(root, file, once));
  }

  for (const BuiltInModel& each : built_in) {
    each.apply_keys(root, *file.model);
    if (each.name == file.model->name) file.scaled_names = each.scaled_names(root, *file.model);
    for (const StudyKey& key : each.keys) {
      if (const YamlNode* given = root.find(key.name))
        spell_numbers_alike(resolved.set(file.model_keys.set(*given)));
    }
  }

  YamlNode& resolved_studies = resolved.set(formats::yaml_map("studies"));
  std::int64_t sections = 0;
  for (const YamlNode& study : studies.children) {
    StudyDraft draft(study.key, file);
    if (in_text && root.at("model").is_map()) draft.typed_model = root.find("model");
    for (const BuiltInModel& each : built_in) {
      if (each.name == file.model->name) draft.derived_columns = each.derived_columns;
    }
    resolved_studies.children.push_back(read_study(study, std::move(draft), file));
    if (file.structure) check_scales(*file.structure, file.studies.back());
    if (in_text) {
      check_angles(root.at("model"), file.studies.back());
      check_barriers(root.at("model"), study, file.studies.back());
    }
    sections += file.studies.back().section_count();
    if (sections > kMaxSections) {
      study.fail_at_key(
          fmt::format("the studies have more than the limit of {} sections in all", kMaxSections));
    }
  }
  refuse_idle_overrides(studies, file);
  check_output_names(studies, file.studies);
  file.resolved = formats::format_yaml(resolved);
  return file;
}

}  // namespace

StudyFile parse_study_file(const std::string& text, const std::string& path,
                           std::span<const BuiltInModel> built_in,
                           const std::vector<std::string>& overrides,
                           std::shared_ptr<const model::Model> model) {
  StudyFile file = unread_file(text, path, built_in, overrides);
  file.model = std::move(model);
  return read_rest(std::move(file));
}

StudyFile read_study_file(const std::string& path, std::span<const BuiltInModel> built_in,
                          const std::vector<std::string>& overrides, const Once& once) {
  return read_rest(
      unread_file(formats::read_text_file(path, formats::kMaxYamlBytes), path, built_in, overrides),
      once);
}

StudyFile with_modes(const StudyFile& file, int modes) {
  StudyFile other = unread_file(file.given, file.path, *file.built_in, file.overrides);
  other.structure = std::make_shared<const StudyStructure>(file.structure->source(), modes);
  return read_rest(std::move(other));
}

StudyFile amended(const StudyFile& file, const std::vector<std::string>& overrides) {
  StudyFile other = unread_file(file.given, file.path, *file.built_in, file.overrides);
  other.overrides.insert(other.overrides.end(), overrides.begin(), overrides.end());
  other.structure = file.structure;
  return read_rest(std::move(other));
}

std::string resolved_in(const StudyFile& file, const std::filesystem::path& folder) {
  if (!file.structure) return file.resolved;
  YamlNode root = formats::parse_yaml(file.resolved, file.path);
  root.set(root.at("model")).set(file.structure->source()->resolved(folder));
  return formats::format_yaml(root);
}

}  // namespace graze::config
