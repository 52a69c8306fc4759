#include "simulation/lanes.hpp"

#include <numeric>

#include "expression/vector_math.hpp"
#include "simulation/controls.hpp"
#include "simulation/hermite.hpp"

namespace graze::simulation {

Lanes::Lanes(Flow& flow, bool with_variation, const std::vector<double>& parameters,
             const StateSpace& space)
    : model_states(space.states()),
      states(with_variation ? 2 * model_states : model_states),
      surfaces(flow.surfaces()),
      flow_(flow),
      parameters_(parameters),
      space_(space),
      unrelated_(model_states) {
  std::iota(unrelated_.begin(), unrelated_.end(), 0);
  for (const std::vector<int>& group : flow.model().kindred) {
    for (std::size_t member = 1; member < group.size(); ++member)
      std::erase(unrelated_, group[member]);
  }
  allow_for(0);
}

void Lanes::allow_for(std::uint64_t holds) {
  if (tape_ != nullptr && (holds & ~holds_) == 0) return;
  holds_ |= holds;
  tape_ = &flow_.tape(states > model_states, holds_);
  guards = flow_.guards(holds_);
  moving_levels_.clear();
  for (int k = 0; k < surfaces; ++k) {
    const bool by_itself = flow_.model().switches[k].surface.depends_on(model::VariableKind::phase);
    if (by_itself || orbit::Mode(holds_).is_on(k)) moving_levels_.push_back({k, by_itself});
  }
}

model::Batch Lanes::batch_at(const Rows& inputs, const Rows& phases) const {
  return {padded(), inputs[0], kMost, phases[0], nullptr, parameters_.data()};
}

model::Batch Lanes::batch_at_start() {
  for (int row = 0; row < inputs_; ++row)
    std::copy_n(row < states ? start[row] : input_[row], padded(), origin_[row]);
  return batch_at(origin_, phase);
}

void Lanes::evaluate(int stage) {
  const model::Batch batch = batch_at(input_, stage_phase_);
  stage == 0 ? tape_->run(batch) : tape_->run_again(batch);
  GRAZE_ON_PATH(copy_outputs, *tape_, 0, states + guards, rates_[stage][0]);
}

void Lanes::evaluate_start() {
  GRAZE_ON_PATH(go_to_stage, 0);
  evaluate(0);
  GRAZE_ON_PATH(copy_outputs, *tape_, states + guards, guards, first_levels[0]);
  if (states > model_states)
    GRAZE_ON_PATH(copy_outputs, *tape_, states + 2 * guards, surfaces, level_variations[0]);
}

void Lanes::step_explicitly() {
  for (int stage = 1; stage < kStages; ++stage) {
    GRAZE_ON_PATH(go_to_stage, stage);
    evaluate(stage);
  }
  GRAZE_ON_PATH(copy_outputs, *tape_, states + guards, guards, last_levels[0]);
}

// From the states and their slopes.
void Lanes::read_guards(const model::Batch& batch, Rows& rates, Rows& levels) {
  for (int c = 0; c < states; ++c)
    std::copy_n(batch.states + (inputs_ + c) * kMost, batch.size, rates[c]);
  model::Tape& tape = flow_.guards_along(states > model_states, holds_);
  tape.run(batch);
  GRAZE_ON_PATH(copy_outputs, tape, 0, guards, rates[states]);
  GRAZE_ON_PATH(copy_outputs, tape, guards, guards, levels[0]);
}

void Lanes::step_implicitly() {
  Rosenbrock& method = rosenbrock();
  const model::Batch first = batch_at_start();
  const auto read_at = [&](double share, Rows& rates, Rows& levels) {
    method.interpolate(share, input_[0], input_[inputs_]);
    for (int k = 0; k < first.size; ++k) stage_phase_[0][k] = phase[0][k] + share * step[0][k];
    read_guards(batch_at(input_, stage_phase_), rates, levels);
  };
  method.step(first, step[0]);
  method.assess(origin_[inputs_], errors_[0]);
  read_guards(first, first_rates(), first_levels);
  if (!moving_levels_.empty()) read_at(0.5, rates_[1], middle_levels_);
  read_at(1, last_rates(), last_levels);
  check_moving_levels();
  for (int k = 0; k < used; ++k) {
    if (!method.factors().keeps_orientation(k)) errors_[0][k] = NAN;
  }
}

// Their errors are those of their cubics, in the middle of the step.
void Lanes::check_moving_levels() {
  for (const MovingLevel& level : moving_levels_) {
    const int own = level.surface;
    const int row = states + own;
    for (int k = 0; k < used; ++k) {
      const double h = step[0][k];
      const Hermite cubic(first_levels[own][k], h * first_rates()[row][k], last_levels[own][k],
                          h * last_rates()[row][k]);
      errors_[row][k] = std::abs(cubic.at(0.5) - middle_levels_[own][k]) +
                        std::abs(cubic.slope(0.5) - h * rates_[1][row][k]) / 4;
    }
  }
}

double Lanes::implicit_price() {
  // As measured: the further stages and their sums, nine solutions, and the factorisation.
  const SparseLu& factors = rosenbrock().factors();
  return 1.5 + (9.0 * factors.entries() + factors.products()) / (30 * flow_.size());
}

const double* Lanes::fastest_rates() {
  Jacobian& jacobian = rosenbrock().jacobian();
  jacobian.evaluate(batch_at_start());
  return jacobian.spectral_radii().data();
}

double Lanes::fastest_growth(int lane) {
  for (const std::complex<double> value : rosenbrock().jacobian().eigenvalues(lane)) {
    if (value.real() > kStiffness.unstable * std::abs(value)) return std::abs(value);
  }
  return 0;
}

void Lanes::try_step(double tolerance) {
  implicit ? step_implicitly() : step_explicitly();
  GRAZE_ON_PATH(estimate_errors, tolerance);

  const int count = padded();
  model::apply_function(model::Op::log, error[0], factor[0], count);
  for (int k = 0; k < count; ++k) factor[0][k] *= -0.1;  // The error is of order 5, and squared.
  model::apply_function(model::Op::exp, factor[0], factor[0], count);
}

}  // namespace graze::simulation
