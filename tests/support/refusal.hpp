#pragma once

#include <string>

#include "formats/input_error.hpp"

namespace graze::support {

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const formats::InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace graze::support
