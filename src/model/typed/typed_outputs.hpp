// A study's outputs, from text. docs/outputs.md describes them.
#pragma once

#include <span>

#include "model/outputs.hpp"
#include "model/typed/typed_model.hpp"

namespace graze::model {

inline constexpr std::size_t kMostOutputs = 200;
inline constexpr double kHighestOrderOfHarmonic = 1000;

/// `definitions` are those with which the model was typed, if it was. Throws TypedModelError.
Outputs build_outputs(const Model& model, std::span<const NamedText> definitions,
                      std::span<const NamedText> outputs);

}  // namespace graze::model
