#include "simulation/motions/low_modes.hpp"

#include <Eigen/LU>
#include <numeric>

#include "orbit/mesh/grid.hpp"
#include "simulation/controls.hpp"

namespace graze::simulation {

LowModes::LowModes(orbit::Equations& plain, const std::vector<double>& parameters,
                   const StateSpace& space) {
  const int n = plain.model_states();
  if (!space.is_large_structure()) return;
  State state = space.rest;
  state.resize(plain.states());
  orbit::Linearised& field = plain.field();
  const orbit::Mode mode = plain.sides_at(state, 0, parameters);
  const double h = kThrift.calming_step;

  field.tape.run(orbit::node_at(state, 0, mode, parameters));
  Eigen::MatrixXd transposed = Eigen::MatrixXd::Identity(n, n);
  for (int r = 0; r < n; ++r) {
    for (int c = 0; c < n; ++c) transposed(c, r) -= h * field.tape.value(field.by_state(r, c));
  }
  const Eigen::MatrixXd inverse = transposed.partialPivLu().inverse();
  step_.assign(inverse.data(), inverse.data() + inverse.size());

  offset_.resize(n);
  for (int k = 1 - kThrift.calming_steps; k <= 0; ++k) {
    field.tape.run(orbit::node_at(state, k * h, mode, parameters));
    for (int r = 0; r < n; ++r) offset_[r] += h * field.tape.value(field.value(r));
    offset_ = stepped(offset_);
  }
  if (!std::isfinite(std::accumulate(offset_.begin(), offset_.end(), 0.0))) offset_.clear();
}

State LowModes::stepped(const State& deflection) const {
  State next(deflection.size());
  for (std::size_t r = 0; r < next.size(); ++r)
    next[r] = std::inner_product(deflection.begin(), deflection.end(), &step_[r * next.size()], 0.);
  return next;
}

State LowModes::calmed(State state, const State& centre, const std::vector<double>& sizes) const {
  if (offset_.empty()) return state;
  State deflection(state.size());
  const auto reach = [&] {
    double largest = 0;
    for (std::size_t c = 0; c < sizes.size(); ++c)
      largest = std::max(largest, std::abs(deflection[c]) / sizes[c]);
    return largest;
  };
  for (std::size_t c = 0; c < state.size(); ++c) deflection[c] = state[c] - centre[c];
  const double before = reach();
  for (int k = 0; k < kThrift.calming_steps; ++k) deflection = stepped(deflection);
  const double factor = before / reach();
  for (std::size_t c = 0; c < state.size() && std::isfinite(factor); ++c)
    state[c] = centre[c] + factor * deflection[c];
  return state;
}

}  // namespace graze::simulation
