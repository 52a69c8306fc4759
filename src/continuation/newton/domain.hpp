#pragma once

#include <string>

#include "continuation/newton/engine.hpp"

namespace graze::continuation {

/// Names the function that has no value on Engine::outside_domain, with what to try. Empty if there
/// is none, as where Newton's method has merely diverged.
std::string undefined_function(const Engine& engine);

}  // namespace graze::continuation
