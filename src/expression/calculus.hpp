// Operations on expression graphs. Each visits a shared node once, so its cost is linear in the
// size of the graph.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "expression/expression.hpp"

namespace graze::model {

/// Copies of `roots` in which each node that `rule` answers for is replaced by the answer. The rule
/// sees a node after its operands have been rewritten.
std::vector<Expr> rewrite(std::span<const Expr> roots,
                          const std::function<std::optional<Expr>(const Expr&)>& rule);

/// `roots` with each variable of one kind replaced by `replacement(itself, its index)`.
std::vector<Expr> substitute(std::span<const Expr> roots, VariableKind kind,
                             const std::function<Expr(const Expr&, int)>& replacement);

/// `roots` with every `either` replaced by its smoothed or its exact operand.
std::vector<Expr> choose_variant(std::span<const Expr> roots, bool exact);

/// The derivatives of `roots` as each variable v changes at the rate `velocity(v)`.
std::vector<Expr> differentiate(std::span<const Expr> roots,
                                const std::function<Expr(Variable)>& velocity);

/// The partial derivatives of `roots`.
std::vector<Expr> differentiate(std::span<const Expr> roots, Variable variable);

/// The rate of `function` as the states change at `rates`, and the phase at `frequency`.
Expr rate_along(const Expr& function, std::span<const Expr> rates, const Expr& frequency = 1);

/// The indices of the variables of one kind that an expression holds, in rising order.
std::vector<int> variables_in(const Expr& expression, VariableKind kind);

/// The values of the variables at one point.
struct Arguments {
  std::span<const double> states;
  std::span<const double> parameters;
  double phase = 0;
  std::span<const double> modes;
};

/// Plain evaluation at one point, of expressions without `either`. A Tape is the fast way.
std::vector<double> evaluate(std::span<const Expr> roots, const Arguments& arguments);

}  // namespace graze::model
