#pragma once

#include <string>

#include "model/model.hpp"

namespace graze::model {

/// An expression much as it would be typed, for a message. A long one is cut short with "...".
std::string to_text(const Expr& expression, const Model& model);

}  // namespace graze::model
