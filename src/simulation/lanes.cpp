#include "simulation/lanes.hpp"

#include "expression/vector_math.hpp"

namespace graze::simulation {

Lanes::Lanes(Flow& flow, bool with_variation, const std::vector<double>& parameters,
             const StateSpace& space)
    : model_states(space.states()),
      states(with_variation ? 2 * model_states : model_states),
      surfaces(flow.surfaces()),
      flow_(flow),
      parameters_(parameters),
      space_(space) {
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

void Lanes::evaluate(int stage) {
  const model::Batch batch{padded(),        input_[0], kMost,
                           stage_phase_[0], nullptr,   parameters_.data()};
  stage == 0 ? tape_->run(batch) : tape_->run_again(batch);
  GRAZE_ON_PATH(copy_outputs, 0, states + guards, rates_[stage]);
}

void Lanes::evaluate_start() {
  GRAZE_ON_PATH(go_to_stage, 0);
  evaluate(0);
  GRAZE_ON_PATH(copy_outputs, states + guards, guards, first_levels);
  if (states > model_states)
    GRAZE_ON_PATH(copy_outputs, states + 2 * guards, surfaces, level_variations);
}

void Lanes::try_step(double tolerance) {
  for (int stage = 1; stage < kStages; ++stage) {
    GRAZE_ON_PATH(go_to_stage, stage);
    evaluate(stage);
  }
  GRAZE_ON_PATH(copy_outputs, states + guards, guards, last_levels);
  GRAZE_ON_PATH(estimate_errors, tolerance);

  const int count = padded();
  model::apply_function(model::Op::log, error[0], factor[0], count);
  for (int k = 0; k < count; ++k) factor[0][k] *= -0.1;  // The error is of order 5, and squared.
  model::apply_function(model::Op::exp, factor[0], factor[0], count);
}

}  // namespace graze::simulation
