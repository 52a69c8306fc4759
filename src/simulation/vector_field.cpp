#include "simulation/vector_field.hpp"

#include <array>

#include "expression/calculus.hpp"

namespace graze::simulation {

std::vector<model::Expr> rates_in_phase(const model::Model& model, bool exact) {
  std::vector<model::Expr> rates;
  for (const model::Expr& rate : model.rates) rates.push_back(rate * (1 / model.frequency));
  return model::choose_variant(rates, exact);
}

std::vector<model::Expr> switching_levels(const model::Model& model, bool exact) {
  std::vector<model::Expr> levels;
  for (const model::Switch& each : model.switches)
    levels.push_back(exact ? each.surface : each.level);
  return model::choose_variant(levels, exact);
}

namespace {

model::Batch batch_of(const Motions& motions, std::span<const double> parameters) {
  return {motions.count,         motions.states.data(), motions.count,
          motions.phases.data(), motions.modes.data(),  parameters.data()};
}

}  // namespace

Motions::Motions(const model::Model& model, int least_count)
    : count(model::round_up_to_lanes(least_count)),
      states(count * model.states.size()),
      phases(count),
      modes(count * model.switches.size()) {}

VectorField::VectorField(const model::Model& model, bool exact)
    : model_(model),
      exact_(exact),
      rates_(rates_in_phase(model, exact)),
      levels_(switching_levels(model, exact)) {}

const model::Buffer& VectorField::levels(const Motions& motions,
                                         std::span<const double> parameters) {
  levels_.run(batch_of(motions, parameters));
  level_values_.resize(motions.modes.size());
  auto value = level_values_.begin();
  for (int k = 0; k < std::ssize(model_.switches); ++k) {
    for (int motion = 0; motion < motions.count; ++motion) *value++ = levels_.column(k).at(motion);
  }
  return level_values_;
}

void VectorField::choose_modes(Motions& motions, std::span<const double> parameters) {
  if (!exact_) return;
  const model::Buffer& values = levels(motions, parameters);
  for (std::size_t k = 0; k < values.size(); ++k) motions.modes[k] = values[k] > 0 ? 1 : 0;
}

void VectorField::step(Motions& motions, std::span<const double> lengths,
                       std::span<const double> parameters) {
  struct Stage {
    double weight;
    double ahead;       // Where the next stage is.
    double phase_step;  // From this stage to that.
  };
  constexpr std::array<Stage, 4> kStages = {
      {{1.0 / 6, 0.5, 0.5}, {1.0 / 3, 0.5, 0}, {1.0 / 3, 1, 0.5}, {1.0 / 6, 0, 0}}};
  const int count = motions.count;
  sum_ = before_ = motions.states;
  trial_.resize(sum_.size());
  for (const Stage& stage : kStages) {
    rates_.run(batch_of(motions, parameters));
    for (int c = 0; c < std::ssize(model_.states); ++c) {
      const model::Column rate = rates_.column(c);
      for (int motion = 0, k = c * count; motion < count; ++motion, ++k) {
        const double rise = lengths[motion] * rate.at(motion);
        sum_[k] += stage.weight * rise;
        trial_[k] = before_[k] + stage.ahead * rise;
      }
    }
    motions.states.swap(trial_);
    for (int motion = 0; motion < count; ++motion)
      motions.phases[motion] += stage.phase_step * lengths[motion];
  }
  motions.states.swap(sum_);
}

bool is_autonomous(VectorField& field, std::span<const double> state,
                   std::span<const double> parameters) {
  constexpr double kShortStep = 1e-3;
  Motions motions(field.model(), 1);
  for (int k = 0; k < motions.count; ++k) {
    motions.phases[k] = k;
    for (std::size_t c = 0; c < state.size(); ++c) motions.states[c * motions.count + k] = state[c];
  }
  field.choose_modes(motions, parameters);
  field.step(motions, std::vector<double>(motions.count, kShortStep), parameters);
  for (std::size_t k = 0; k < motions.states.size(); ++k) {
    if (motions.states[k] != motions.states[k - k % motions.count]) return false;
  }
  return true;
}

}  // namespace graze::simulation
