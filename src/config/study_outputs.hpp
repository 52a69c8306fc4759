// The keys `outputs` and `peaks`. Every fault is an InputError.
#pragma once

#include <span>

#include "config/study_draft.hpp"

namespace graze::config {

void read_outputs(const YamlNode& value, StudyDraft& draft);
void read_peaks(const YamlNode& value, StudyDraft& draft);

/// The studies share the result's columns, so a name must mean the same in all of them.
void check_output_names(const YamlNode& given, std::span<const study::Study> studies);

}  // namespace graze::config
