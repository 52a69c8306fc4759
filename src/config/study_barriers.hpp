// The keys `impacts` and `limits` of a typed model. All of this throws InputError.
#pragma once

#include <span>

#include "config/study_tree.hpp"
#include "model/typed/typed_model.hpp"
#include "study/study.hpp"

namespace graze::config {

/// A single impact need not stand in a list.
std::span<const YamlNode> impacts_under(const YamlNode& model);

void read_barriers(const YamlNode& model, model::TypedModel& typed);

/// Whether they make sense at the parameters of a study, whose node is `given`.
void check_barriers(const YamlNode& model, const YamlNode& given, const study::Study& study);

}  // namespace graze::config
