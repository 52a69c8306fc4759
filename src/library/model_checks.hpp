// What the parser ensures of typed equations, for a model that was put together in C++. Each throws
// formats::InputError.
#pragma once

#include "study/study.hpp"

namespace graze {

void check_model(const model::Model& model);

/// What depends on the values that the study gives the parameters.
void check_study_of_model(const study::Study& study);

}  // namespace graze
