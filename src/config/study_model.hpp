#pragma once

#include "config/built_in_model.hpp"
#include "model/model.hpp"
#include "model/typed/typed_model.hpp"
#include "study/study.hpp"

namespace graze::config {

/// The model that the key `model` names or types out. A typed model's parameters are the names that
/// the studies, as `complete_studies` leaves them, give values to. `structure` is that of the node,
/// if it has one. Throws InputError.
model::Model read_model(const YamlNode& node, const YamlNode& studies,
                        std::span<const BuiltInModel> built_in, StudyStructure* structure);

/// Whether those that the node `model` names are angles at the parameters of the study.
void check_angles(const YamlNode& model, const study::Study& study);

/// The entries of a map, which may be missing.
std::vector<model::NamedText> named_texts(const YamlNode* map);
/// Throws the error as an InputError, at its place within the node that holds its text.
[[noreturn]] void fail_at(const YamlNode& node, const model::TypedModelError& error);

}  // namespace graze::config
