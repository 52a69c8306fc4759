#include "model/surfaces.hpp"

#include <algorithm>

#include "expression/calculus.hpp"

namespace graze::model {
namespace {

// A positive multiple of W: the derivative of the jump as the speed grows at a fixed gap.
std::vector<Expr> direction_of_wall(const Model& model, const Switch& wall) {
  const Expr speed = rate_along(wall.surface, model.rates, model.frequency);
  std::vector<Expr> faster;
  faster.reserve(model.states.size());
  for (int c = 0; c < std::ssize(model.states); ++c)
    faster.push_back(differentiate({&speed, 1}, Variable{VariableKind::state, c})[0]);
  for (const int c : variables_in(wall.surface, VariableKind::state)) faster[c] = 0;

  std::vector<Expr> direction;
  for (int c = 0; c < std::ssize(faster); ++c) {
    const Expr& after = wall.jump[c];
    const bool stays = after.is(Variable{VariableKind::state, c});
    direction.push_back(stays ? 0 : rate_along(after, faster, 0) - faster[c]);
  }
  return direction;
}

}  // namespace

std::vector<Expr> plain_surfaces(const Model& model) {
  std::vector<Expr> surfaces;
  for (const Switch& each : model.switches) {
    surfaces.push_back(
        substitute(choose_variant({&each.surface, 1}, true), VariableKind::mode,
                   [&](const Expr& /*mode*/, int k) { return (1 + sign(surfaces.at(k))) / 2; })[0]);
  }
  return surfaces;
}

bool has_nested_switches(const Model& model) {
  return std::ranges::any_of(model.switches, [](const Switch& each) {
    return each.surface.depends_on(VariableKind::mode);
  });
}

std::vector<Expr> rates_with_reactions(const Model& model) {
  std::vector<Expr> rates = model.rates;
  for (int k = 0; k < std::ssize(model.switches); ++k) {
    const Switch& barrier = model.switches[k];
    const Expr reaction(Variable{VariableKind::mode, k});
    if (barrier.kind == Switch::Kind::limit) {
      const Variable state{VariableKind::state, barrier.state};
      rates[state.index] =
          rates[state.index] - reaction * differentiate({&barrier.surface, 1}, state)[0];
    } else if (barrier.is_wall()) {
      const std::vector<Expr> direction = direction_of_wall(model, barrier);
      for (std::size_t c = 0; c < rates.size(); ++c) rates[c] = rates[c] + reaction * direction[c];
    }
  }
  return rates;
}

}  // namespace graze::model
