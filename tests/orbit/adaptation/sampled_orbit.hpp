#pragma once

#include <cmath>
#include <functional>

#include "orbit/adaptation/resampler.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

/// Two states, and the surfaces x = 0.5 and x = -0.5. Its orbits here are made up, not computed.
inline model::Model two_stops() {
  model::Model model;
  const model::Expr x = model.add_state("x");
  const model::Expr v = model.add_state("v");
  model.frequency = 1;
  const model::Expr first = model.step(x - 0.5);
  model.rates = {v, cos(model::Model::phase()) - first + model.step(-x - 0.5)};
  return model;
}

using Motion = std::function<double(int state, double phase)>;

inline double circle(int state, double phase) {
  return state == 0 ? std::cos(phase) : -std::sin(phase);
}

inline Orbit sampled(const Frame& frame, const Motion& motion, double log10_p = 2) {
  Orbit orbit{frame.mesh, 2, {}, frame.starts, {log10_p, 1, 0}};
  for (int state = 0; state < 2; ++state) {
    for (const double phase : node_phases(orbit)) orbit.values.push_back(motion(state, phase));
  }
  return orbit;
}

}  // namespace graze::orbit
