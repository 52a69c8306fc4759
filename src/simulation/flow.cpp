#include "simulation/flow.hpp"

#include "orbit/equations/variation.hpp"
#include "simulation/vector_field.hpp"

namespace graze::simulation {

using model::Expr;
using model::Variable;
using model::VariableKind;

model::Tape& Flow::tape(bool with_variation) {
  std::optional<model::Tape>& compiled = tapes_[with_variation ? 1 : 0];
  if (compiled) return *compiled;

  const int n = static_cast<int>(model_.states.size());
  const orbit::Exprs rates = rates_in_phase(model_, exact_);
  const orbit::Exprs levels = switching_levels(model_, exact_);
  orbit::Exprs outputs = rates;
  const auto append = [&](const orbit::Exprs& more) {
    outputs.insert(outputs.end(), more.begin(), more.end());
  };
  if (with_variation) append(orbit::varied(rates, n));
  const int states = static_cast<int>(outputs.size());
  append(model::differentiate(levels, [&](Variable v) {
    if (v.kind == VariableKind::state) return rates[v.index];
    return Expr(v.kind == VariableKind::phase ? 1 : 0);
  }));
  append(levels);
  if (with_variation) append(orbit::varied(levels, n));

  return compiled.emplace(model::rewrite(outputs, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() != model::Op::variable) return std::nullopt;
    const Variable v = node.variable();
    if (v == Variable{VariableKind::parameter, varied_}) return orbit::state_variable(states);
    if (v.kind == VariableKind::mode) return orbit::state_variable(states + 1 + v.index);
    return std::nullopt;
  }));
}

double frequency_at(const model::Model& model, std::span<const double> parameters) {
  return model::evaluate({&model.frequency, 1}, {{}, parameters, 0, {}}).front();
}

}  // namespace graze::simulation
