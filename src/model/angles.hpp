#pragma once

#include <vector>

#include "model/model.hpp"

namespace graze::model {

/// Whether adding `shift` to the state `c` changes any rate or switch. This is tried at a few
/// states near `state`.
bool changes_with(const Model& model, int c, double shift, const std::vector<double>& parameters,
                  const std::vector<double>& state);

/// Whether it is an angle, declared or not: adding 2 pi to it turns each orbit into a copy of
/// itself. A state that changes nothing at all is none.
bool is_angle(const Model& model, int c, const std::vector<double>& parameters,
              const std::vector<double>& state);

}  // namespace graze::model
