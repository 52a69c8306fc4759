// A bifurcation is defined by adding variations to the state, X = (x, y, ...), each with as many
// components as x. So every curve is a curve of periodic orbits of some system, and one collocation
// code serves them all.
#pragma once

#include <vector>

#include "expression/calculus.hpp"

namespace graze::orbit {

using Exprs = std::vector<model::Expr>;

inline model::Expr state_variable(int index) {
  return model::Expr(model::Variable{model::VariableKind::state, index});
}

/// The derivatives as each state moves at the rate of the state `offset` places after it. With the
/// offset n, the field F becomes F_x y.
inline Exprs varied(const Exprs& functions, int offset) {
  return model::differentiate(functions, [offset](model::Variable v) {
    return v.kind == model::VariableKind::state ? state_variable(v.index + offset) : model::Expr(0);
  });
}

/// `extra` is a parameter that the variation may use as an unknown of its own.
class Variation {
 public:
  virtual ~Variation() = default;

  /// X', from the model's x' = `field`. The rate of each variation y is F_x y, plus terms without
  /// y.
  [[nodiscard]] virtual Exprs rates(const Exprs& field, const model::Expr& extra) const = 0;
  /// X at the start of a period, from X at its `end`. It must be an orthogonal linear map.
  [[nodiscard]] virtual Exprs wrapped(Exprs end, const model::Expr& extra) const = 0;
};

}  // namespace graze::orbit
