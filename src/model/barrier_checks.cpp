#include "model/barrier_checks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "expression/calculus.hpp"
#include "model/notation.hpp"
#include "model/surfaces.hpp"

namespace graze::model {
namespace {

constexpr double kBarrierRounding = 1e-12;
constexpr int kTriedStates = 24;

// Evaluates with the sides that a state has.
class Probe {
 public:
  Probe(const Model& model, const std::vector<double>& parameters)
      : parameters_(parameters), surfaces_(plain_surfaces(model)) {}

  [[nodiscard]] std::vector<double> at(const std::vector<Expr>& functions,
                                       const std::vector<double>& state, double phase) const {
    std::vector<double> modes = evaluate(surfaces_, {state, parameters_, phase, {}});
    for (double& mode : modes) mode = mode > 0 ? 1 : 0;
    return evaluate(choose_variant(functions, true), {state, parameters_, phase, modes});
  }

 private:
  const std::vector<double>& parameters_;
  std::vector<Expr> surfaces_;
};

// Of any size that states may have.
std::vector<double> arbitrary_state(const Model& model, int trial) {
  std::vector<double> state(model.states.size());
  for (std::size_t c = 0; c < state.size(); ++c)
    state[c] = std::pow(10, 2 - trial % 6) * std::sin(1.7 * (trial + 1) * (c + 1.3));
  return state;
}

// The level, and then its gradient.
std::vector<Expr> with_gradient(const Model& model, const Expr& level) {
  std::vector<Expr> all = {level};
  for (int c = 0; c < std::ssize(model.states); ++c)
    all.push_back(differentiate({&level, 1}, Variable{VariableKind::state, c})[0]);
  return all;
}

bool always_leaves_closing(const Model& model, const Probe& probe, const Switch& wall) {
  constexpr int kIterations = 30;
  const std::vector<Expr> level = with_gradient(model, wall.surface);
  const std::vector<Expr> speed = {rate_along(wall.surface, model.rates, model.frequency)};
  bool tried = false;
  for (int trial = 0; trial < kTriedStates; ++trial) {
    std::vector<double> x = arbitrary_state(model, trial);
    double terms = 0;
    // Newton's method, to the wall.
    for (int iteration = 0; iteration < kIterations; ++iteration) {
      const std::vector<double> g = probe.at(level, x, trial);
      double square = 0;
      terms = 0;
      for (std::size_t c = 0; c < x.size(); ++c) {
        square += g[c + 1] * g[c + 1];
        terms += std::abs(g[c + 1] * x[c]);
      }
      for (std::size_t c = 0; c < x.size(); ++c) x[c] -= g[0] * g[c + 1] / square;
    }
    const double before = probe.at(speed, x, trial)[0];
    if (!(std::abs(probe.at(level, x, trial)[0]) <= kBarrierRounding * terms && before > 0))
      continue;
    const std::vector<double> after = probe.at(wall.jump, x, trial);
    const double depth = probe.at(level, after, trial)[0];
    if (depth <= kBarrierRounding * terms &&
        (depth < -kBarrierRounding * terms ||
         !(probe.at(speed, after, trial)[0] > kBarrierRounding * before)))
      return false;
    tried = true;
  }
  return tried;
}

bool always_reversed(const Model& model, const Probe& probe, const Switch& high,
                     const Switch& low) {
  for (int trial = 0; trial < kTriedStates; ++trial) {
    if (!(probe.at({high.surface + low.surface}, arbitrary_state(model, trial), trial)[0] > 0))
      return false;
  }
  return true;
}

}  // namespace

std::optional<BarrierFault> first_faulty_barrier(const Model& model,
                                                 const std::vector<double>& parameters) {
  const Probe probe(model, parameters);
  for (int k = 0; k < std::ssize(model.switches); ++k) {
    const Switch& own = model.switches[k];
    if (own.is_wall() && always_leaves_closing(model, probe, own)) {
      return BarrierFault{
          k, fmt::format(
                 "this jump leaves the gap {} closing, or negative. The gap must be positive in "
                 "flight, and the jump must reverse the speed at which it closes without "
                 "moving into the wall, as in {{gap: 1 - x, then: {{v: -r*v}}}} with r from 0 to 1",
                 to_text(-own.surface, model))};
    }
    const bool paired = k > 0 && own.kind == Switch::Kind::limit &&
                        model.switches[k - 1].kind == own.kind &&
                        model.switches[k - 1].state == own.state;
    if (paired && always_reversed(model, probe, model.switches[k - 1], own))
      return BarrierFault{
          k, fmt::format("the low limit of {} is above its high one", model.states[own.state])};
  }
  return std::nullopt;
}

std::optional<BarrierFault> barrier_passed_by(const Model& model,
                                              const std::vector<double>& parameters,
                                              const std::vector<double>& state) {
  const Probe probe(model, parameters);
  for (int k = 0; k < std::ssize(model.switches); ++k) {
    const Switch& own = model.switches[k];
    if (!own.is_barrier()) continue;
    const std::vector<double> g = probe.at(with_gradient(model, own.surface), state, 0);
    double terms = 0;
    for (std::size_t c = 0; c < state.size(); ++c) terms += std::abs(g[c + 1] * state[c]);
    if (!(g[0] > 0 && !(g[0] <= kBarrierRounding * terms))) continue;
    return BarrierFault{
        k, own.is_wall()
               ? fmt::format(
                     "lies inside a wall: the gap {} is {:.6g} at t = 0, and must not be negative",
                     to_text(-own.surface, model), -g[0])
               : fmt::format("has {} beyond its limit, by {:.6g}", model.states[own.state], g[0])};
  }
  return std::nullopt;
}

}  // namespace graze::model
