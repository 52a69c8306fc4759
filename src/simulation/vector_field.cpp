#include "simulation/vector_field.hpp"

#include <array>
#include <cmath>

#include "expression/calculus.hpp"
#include "simulation/controls.hpp"

namespace graze::simulation {

namespace {

model::Batch batch_of(const Motions& motions, std::span<const double> parameters) {
  return {motions.count,        motions.states.data(), motions.count,       motions.phases.data(),
          motions.modes.data(), parameters.data(),     motions.holds.data()};
}

orbit::Exprs levels_and_reactions(const orbit::PiecewiseField& field) {
  orbit::Exprs all = field.levels();
  for (int k = 0; k < std::ssize(field.levels()); ++k)
    all.push_back(field.gauge(orbit::Gauge::reaction, k));
  return all;
}

}  // namespace

Motions::Motions(const model::Model& model, int least_count)
    : count(model::round_up_to_lanes(least_count)),
      states(count * model.states.size()),
      phases(count),
      modes(count * model.switches.size()),
      holds(modes.size()) {}

VectorField::VectorField(const model::Model& model, bool exact, std::uint64_t holds)
    : model_(model),
      exact_(exact),
      field_(model, exact, holds),
      rates_(field_.rates()),
      levels_(levels_and_reactions(field_)) {}

VectorField& VectorField::holding(std::uint64_t holds) {
  if (holds == field_.holds()) return *this;
  std::unique_ptr<VectorField>& other = holding_[holds];
  if (!other) other = std::make_unique<VectorField>(model_, exact_, holds);
  return *other;
}

const model::Buffer& VectorField::levels(const Motions& motions,
                                         std::span<const double> parameters) {
  return read(0, motions, parameters);
}

const model::Buffer& VectorField::reactions(const Motions& motions,
                                            std::span<const double> parameters) {
  return read(static_cast<int>(model_.switches.size()), motions, parameters);
}

void VectorField::strike(int wall, Motions& motions, int motion,
                         std::span<const double> parameters) const {
  const auto own = [&](const model::Buffer& rows) {
    std::vector<double> values;
    for (std::size_t k = motion; k < rows.size(); k += motions.count) values.push_back(rows[k]);
    return values;
  };
  const std::vector<double> after = model::evaluate(
      field_.jump(wall),
      {own(motions.states), parameters, motions.phases[motion], own(motions.modes)});
  for (std::size_t c = 0; c < after.size(); ++c)
    motions.states[c * motions.count + motion] = after[c];
}

const model::Buffer& VectorField::read(int first, const Motions& motions,
                                       std::span<const double> parameters) {
  levels_.run(batch_of(motions, parameters));
  level_values_.resize(motions.modes.size());
  auto value = level_values_.begin();
  for (int k = 0; k < std::ssize(model_.switches); ++k) {
    for (int motion = 0; motion < motions.count; ++motion)
      *value++ = levels_.column(first + k).at(motion);
  }
  return level_values_;
}

void VectorField::choose_modes(Motions& motions, std::span<const double> parameters) {
  if (!exact_) return;
  // A level depends only on the switches before it.
  for (std::size_t k = 0; k < model_.switches.size(); ++k) {
    const model::Switch& own = model_.switches[k];
    if (k == 0 || own.surface.depends_on(model::VariableKind::mode)) levels(motions, parameters);
    for (std::size_t at = k * motions.count; at < (k + 1) * motions.count; ++at)
      motions.modes[at] = level_values_[at] > 0 && !own.is_barrier() ? 1 : 0;
  }
}

Rosenbrock& VectorField::implicit() {
  const int n = static_cast<int>(model_.states.size());
  return implicit_ ? *implicit_ : implicit_.emplace(field_.rates(), n, n);
}

double VectorField::stiffness(const Motions& motions, std::span<const double> lengths,
                              std::span<const double> parameters) {
  Jacobian& jacobian = implicit().jacobian();
  jacobian.evaluate(batch_of(motions, parameters));
  const model::Buffer& radii = jacobian.spectral_radii();
  double greatest = 0;
  for (int k = 0; k < motions.count; ++k) {
    // Where a rate has no derivative, as a root has none at zero, only the explicit method works.
    if (!std::isfinite(radii[k])) return 0;
    greatest = std::max(greatest, lengths[k] * radii[k]);
  }
  return greatest;
}

void VectorField::step(Motions& motions, std::span<const double> lengths,
                       std::span<const double> parameters, double stiffness) {
  if (stiffness <= kStiffness.limited) return step_explicitly(motions, lengths, parameters);
  sum_.resize(motions.states.size());
  implicit().step(batch_of(motions, parameters), lengths.data());
  implicit().interpolate(1, sum_.data(), nullptr);
  motions.states.swap(sum_);
  for (int motion = 0; motion < motions.count; ++motion) motions.phases[motion] += lengths[motion];
}

void VectorField::step_explicitly(Motions& motions, std::span<const double> lengths,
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
  const std::vector<double> lengths(motions.count, kShortStep);
  field.step(motions, lengths, parameters, field.stiffness(motions, lengths, parameters));
  for (std::size_t k = 0; k < motions.states.size(); ++k) {
    if (motions.states[k] != motions.states[k - k % motions.count]) return false;
  }
  return true;
}

}  // namespace graze::simulation
