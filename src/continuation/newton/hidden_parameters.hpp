#pragma once

#include "orbit/equations/equations.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::continuation {

/// The orbit as a curve keeps it: without variations and hidden parameters.
inline orbit::Orbit plain(const model::Model& model, const orbit::Orbit& orbit) {
  const int n = static_cast<int>(model.states.size());
  return {orbit.mesh,
          n,
          {orbit::field_of(orbit, 0), orbit::field_of(orbit, n)},
          orbit.starts,
          {orbit.parameters.begin(), orbit.parameters.begin() + std::ssize(model.parameters)}};
}

/// A plain orbit with the hidden parameters added.
inline orbit::Orbit with_hidden_parameters(const model::Model& model, orbit::Orbit orbit) {
  orbit.parameters.resize(model.parameters.size() + orbit::kHiddenParameters);
  orbit.parameters[orbit::forcing_parameter(model)] = 1;
  return orbit;
}

}  // namespace graze::continuation
