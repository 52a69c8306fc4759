#include "config/study_outputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "config/study_model.hpp"
#include "model/typed/typed_outputs.hpp"

namespace graze::config {
namespace {

// The columns and axes of the tables and exports that outputs join. tests/cli checks the list.
// clang-format off
constexpr auto kColumnNames = std::to_array<std::string_view>({
    "amplitude", "angle", "branch", "coordinate", "coordinates", "curve", "distance", "error",
    "file", "first_sample", "key", "kind", "limit", "line", "lyapunov", "motion", "parameter",
    "parameters", "periods", "point", "reason", "row", "samples", "section", "settled_log10_p",
    "share", "stable", "starts", "state", "states", "study", "turns", "verdict"});
// clang-format on

void require_free_name(const YamlNode& entry, const StudyDraft& draft) {
  const std::string& name = entry.key;
  if (parameter_called(*draft.study.model, name))
    entry.fail_at_key(fmt::format("'{}' is a parameter; give this output another name", name));
  if (std::ranges::count(kColumnNames, name) > 0 || name.starts_with("multiplier_") ||
      std::ranges::count(draft.derived_columns, name) > 0) {
    entry.fail_at_key(
        fmt::format("the result has a column '{}' already; give this output another name", name));
  }
}

}  // namespace

void read_outputs(const YamlNode& value, StudyDraft& draft) {
  if (!value.is_map()) value.fail("'outputs' takes names and expressions, as in {size: rms(x)}");
  for (const YamlNode& entry : value.children) require_free_name(entry, draft);
  const YamlNode* definitions =
      draft.typed_model != nullptr ? draft.typed_model->find("define") : nullptr;
  try {
    const auto build = [&](const model::Model& model) {
      return model::build_outputs(model, named_texts(definitions), named_texts(&value));
    };
    model::Outputs outputs = build(*draft.study.model);
    if (const auto& finer = draft.study.model->finer)
      outputs.finer = std::make_shared<const model::Outputs>(build(finer->model));
    draft.study.outputs = std::make_shared<const model::Outputs>(std::move(outputs));
  } catch (const model::TypedModelError& error) {
    const bool defined = error.place().part == model::Place::Part::definition;
    fail_at(
        (defined && definitions != nullptr ? *definitions : value).children.at(error.place().index),
        error);
  }
}

void read_peaks(const YamlNode& value, StudyDraft& draft) {
  std::vector<std::string> names;
  for (int k = 0; k <= std::ssize(draft.study.outputs->list); ++k)
    names.push_back(draft.study.output_name(k));
  if (value.kind != YamlNode::Kind::scalar || value.scalar.find('(') != std::string::npos ||
      (names.size() == 1 && value.scalar != names[0]))
    value.fail("'peaks' takes one name: amplitude, or one that is given under 'outputs'");
  draft.study.peaks = static_cast<int>(value.choice(names));
}

void check_output_names(const YamlNode& given, std::span<const study::Study> studies) {
  std::map<std::string, std::pair<std::string, const study::Study*>> first;
  for (std::size_t k = 0; k < studies.size(); ++k) {
    for (const model::Output& output : studies[k].outputs->list) {
      std::string text = output.text;
      std::erase(text, ' ');
      const auto& [known, owner] = first.try_emplace(output.name, text, &studies[k]).first->second;
      if (known == text) continue;
      given.children[k]
          .at("outputs")
          .at(output.name)
          .fail_at_key(fmt::format("'{}' is something else in the study '{}', and the two share a "
                                   "column; give this output "
                                   "another name",
                                   output.name, owner->name));
    }
  }
}

}  // namespace graze::config
