#pragma once

#include <string>

#include "io/input_error.hpp"

namespace graze::io {

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace graze::io
