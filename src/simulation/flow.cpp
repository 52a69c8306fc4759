#include "simulation/flow.hpp"

#include <algorithm>

#include "model/surfaces.hpp"

namespace graze::simulation {
namespace {

using model::Expr;
using model::Variable;
using model::VariableKind;
using orbit::Exprs;
using orbit::Gauge;
using orbit::state_variable;

void append(Exprs& outputs, const Exprs& more) {
  outputs.insert(outputs.end(), more.begin(), more.end());
}

// How much a function would change if each state changed by its size, and the phase by a radian.
Expr size_of_terms(const Expr& function, int n) {
  const auto size = [&](Variable variable) {
    const Expr slope = model::differentiate({&function, 1}, variable)[0];
    return slope * sign(slope);
  };
  Expr sum = size(model::Model::phase().variable());
  for (int c = 0; c < n; ++c)
    sum = sum + size({VariableKind::state, c}) * state_variable(2 * n + c);
  return sum;
}

Exprs guards_of(const orbit::PiecewiseField& field) {
  Exprs guards = field.levels();
  for (int k = 0; k < std::ssize(field.levels()) && field.holds() != 0; ++k) {
    const bool can_hold = orbit::Mode(field.holds()).is_on(k);
    const Expr reaction = field.gauge(Gauge::reaction, k);
    if (can_hold) guards[k] = (1 - Expr(Variable{VariableKind::hold, k})) * guards[k] - reaction;
    guards.push_back(field.model().switches[k].is_barrier() ? -1 : reaction - 1);
  }
  return guards;
}

}  // namespace

Flow::Flow(const model::Model& model, bool exact, int varied)
    : model_(model),
      exact_(exact),
      varied_(varied),
      only_crosses_(!model.has_barriers() && !(exact && model::has_nested_switches(model))) {
  for (const Expr& rate : model.rates)
    size_ += 1 + 0.25 * std::ssize(variables_in(rate, VariableKind::state));
}

const orbit::PiecewiseField& Flow::field(std::uint64_t holds) {
  return fields_.try_emplace(holds, model_, exact_, holds).first->second;
}

int Flow::order(int surface) {
  if (!orders_.contains(surface)) orders_[surface] = field(0).order(surface);
  return orders_[surface];
}

template <class Key, class Make>
model::Tape& Flow::compiled(std::map<Key, model::Tape>& tapes, Key key, const Make& outputs) {
  const auto found = tapes.find(key);
  return found != tapes.end() ? found->second : tapes.emplace(key, outputs()).first->second;
}

int Flow::inputs(bool with_variation) const {
  return (with_variation ? 2 : 1) * static_cast<int>(model_.states.size()) + 1 + 2 * surfaces();
}

Exprs Flow::rates(bool with_variation, std::uint64_t holds) {
  Exprs rates = field(holds).rates();
  if (with_variation) append(rates, orbit::varied(rates, static_cast<int>(rates.size())));
  return rates;
}

Exprs Flow::in_lanes(const Exprs& outputs, bool with_variation) const {
  const int first_mode = inputs(with_variation) - 2 * surfaces();
  return model::rewrite(outputs, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() != model::Op::variable) return std::nullopt;
    const Variable v = node.variable();
    if (v == Variable{VariableKind::parameter, varied_}) return state_variable(first_mode - 1);
    if (v.kind == VariableKind::mode) return state_variable(first_mode + v.index);
    if (v.kind == VariableKind::hold) return state_variable(first_mode + surfaces() + v.index);
    return std::nullopt;
  });
}

model::Tape& Flow::tape(bool with_variation, std::uint64_t holds) {
  return compiled(steps_, std::pair(with_variation, holds), [&] {
    const int n = static_cast<int>(model_.states.size());
    const Exprs guards = guards_of(field(holds));
    Exprs outputs = rates(with_variation, holds);
    for (const Expr& guard : guards)
      outputs.push_back(model::rate_along(guard, field(holds).rates()));
    append(outputs, guards);
    if (with_variation) append(outputs, orbit::varied(field(holds).levels(), n));
    return in_lanes(outputs, with_variation);
  });
}

Rosenbrock& Flow::rosenbrock(bool with_variation, std::uint64_t holds) {
  const std::pair key(with_variation, holds);
  if (!rosenbrocks_.contains(key)) {
    rosenbrocks_.try_emplace(key, in_lanes(rates(with_variation, holds), with_variation),
                             static_cast<int>(model_.states.size()), inputs(with_variation));
  }
  return rosenbrocks_.at(key);
}

model::Tape& Flow::guards_along(bool with_variation, std::uint64_t holds) {
  return compiled(guards_along_, std::pair(with_variation, holds), [&] {
    Exprs slopes;
    for (int c = 0; c < std::ssize(model_.states); ++c)
      slopes.push_back(state_variable(inputs(with_variation) + c));
    const Exprs guards = guards_of(field(holds));
    Exprs outputs;
    for (const Expr& guard : guards) outputs.push_back(model::rate_along(guard, slopes));
    append(outputs, guards);
    return in_lanes(outputs, with_variation);
  });
}

model::Tape& Flow::readings(std::uint64_t holds) {
  return compiled(readings_, holds, [&] {
    const int n = static_cast<int>(model_.states.size());
    const orbit::PiecewiseField& own = field(holds);
    Exprs outputs;
    for (int k = 0; k < surfaces(); ++k) {
      const Expr level = is_exact(k) ? own.levels()[k] : 0;
      const Expr rate = model::rate_along(level, own.rates());
      const Expr reaction = own.gauge(Gauge::reaction, k);
      append(outputs,
             {level, rate, model::rate_along(rate, own.rates()), reaction, size_of_terms(level, n),
              size_of_terms(model::rate_along(level, field(0).rates()), n),
              model_.switches[k].is_barrier() ? size_of_terms(reaction, n) : 1,
              orbit::varied({level}, n)[0]});
    }
    append(outputs, own.rates());
    return outputs;
  });
}

model::Tape& Flow::jump(int surface) {
  return compiled(jumps_, surface, [&] {
    const int n = static_cast<int>(model_.states.size());
    Exprs variation;
    for (int c = 0; c < n; ++c) variation.push_back(state_variable(n + c));
    Exprs outputs = field(0).jump(surface);
    for (const Expr& after : field(0).jump(surface))
      outputs.push_back(model::rate_along(after, variation, state_variable(2 * n)));
    return outputs;
  });
}

model::Tape& Flow::projection(std::uint64_t holds) {
  return compiled(projections_, holds, [&] {
    Exprs outputs = field(holds).projection();
    append(outputs, orbit::varied(outputs, static_cast<int>(outputs.size())));
    return outputs;
  });
}

bool Flow::is_ambiguous(std::uint64_t holds) {
  const auto [entry, is_new] = ambiguous_.try_emplace(holds, false);
  const orbit::Mode held(holds);
  for (int k = 0; k < surfaces() && is_new; ++k) {
    if (!held.is_on(k)) continue;
    for (const Expr& change :
         model::differentiate(field(0).rates(), Variable{VariableKind::mode, k})) {
      for (const int other : variables_in(change, VariableKind::mode))
        entry->second = entry->second || (other != k && held.is_on(other));
    }
  }
  return entry->second;
}

double frequency_at(const model::Model& model, std::span<const double> parameters) {
  return model::evaluate({&model.frequency, 1}, {{}, parameters, 0, {}}).front();
}

}  // namespace graze::simulation
