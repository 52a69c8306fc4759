// Immutable expression graphs. A model is written once as expressions; its derivatives of every
// order are further expressions, so they are exact.
#pragma once

#include <cstdint>
#include <memory>

namespace graze::model {

// clang-format off
enum class Op : std::uint8_t {
  constant, variable,
  add, subtract, multiply, divide, power, either,
  negate, sqrt, exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, logistic, sign,
};
// clang-format on

enum class VariableKind : std::uint8_t {
  state,
  parameter,
  phase,  ///< The forcing phase: frequency times time.
  mode,   ///< 1 where an exact switch is on, 0 where it is off.
  hold,   ///< 1 where the motion stays on a surface. No model's own expressions have these.
};

struct Variable {
  VariableKind kind = VariableKind::state;
  int index = 0;
  bool operator==(const Variable&) const = default;
};

class Expr {
 public:
  Expr(double value = 0);  // NOLINT(google-explicit-constructor): numbers are expressions
  explicit Expr(Variable variable);

  /// `op` applied to one or two operands, with constants folded and 0 and 1 simplified away.
  static Expr apply(Op op, const Expr& left, const Expr& right = {});

  [[nodiscard]] Op op() const;
  [[nodiscard]] int operand_count() const;
  [[nodiscard]] Expr left() const;
  [[nodiscard]] Expr right() const;
  [[nodiscard]] double value() const;       ///< Of a constant.
  [[nodiscard]] Variable variable() const;  ///< Of a variable.
  [[nodiscard]] bool is(double constant) const;
  [[nodiscard]] bool is(Variable other) const {
    return op() == Op::variable && variable() == other;
  }
  [[nodiscard]] bool depends_on(VariableKind kind) const;

  /// Equal for copies of one expression: the key for visiting a shared node once.
  [[nodiscard]] const void* identity() const { return node_.get(); }

 private:
  struct Node;
  explicit Expr(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
  std::shared_ptr<const Node> node_;
};

/// Further below zero than this, the logistic function is taken as exactly zero. Its true value
/// would sink into the slow subnormal numbers, and could multiply an enormous inner derivative.
inline constexpr double kLogisticReach = 80;

/// The value of `op` on numbers. `right` is ignored by functions of one operand.
double compute(Op op, double left, double right);

inline Expr operator+(const Expr& a, const Expr& b) { return Expr::apply(Op::add, a, b); }
inline Expr operator-(const Expr& a, const Expr& b) { return Expr::apply(Op::subtract, a, b); }
inline Expr operator*(const Expr& a, const Expr& b) { return Expr::apply(Op::multiply, a, b); }
inline Expr operator/(const Expr& a, const Expr& b) { return Expr::apply(Op::divide, a, b); }
inline Expr operator-(const Expr& a) { return Expr::apply(Op::negate, a); }
inline Expr pow(const Expr& a, const Expr& b) { return Expr::apply(Op::power, a, b); }
inline Expr sqrt(const Expr& a) { return Expr::apply(Op::sqrt, a); }
inline Expr exp(const Expr& a) { return Expr::apply(Op::exp, a); }
inline Expr log(const Expr& a) { return Expr::apply(Op::log, a); }
inline Expr sin(const Expr& a) { return Expr::apply(Op::sin, a); }
inline Expr cos(const Expr& a) { return Expr::apply(Op::cos, a); }
inline Expr tan(const Expr& a) { return Expr::apply(Op::tan, a); }
inline Expr asin(const Expr& a) { return Expr::apply(Op::asin, a); }
inline Expr acos(const Expr& a) { return Expr::apply(Op::acos, a); }
inline Expr atan(const Expr& a) { return Expr::apply(Op::atan, a); }
inline Expr sinh(const Expr& a) { return Expr::apply(Op::sinh, a); }
inline Expr cosh(const Expr& a) { return Expr::apply(Op::cosh, a); }
inline Expr tanh(const Expr& a) { return Expr::apply(Op::tanh, a); }
/// 1 / (1 + exp(-a)), without overflow.
inline Expr logistic(const Expr& a) { return Expr::apply(Op::logistic, a); }
/// -1, 0 or 1, with derivative zero. The mesh does not know of its jump: use it only in terms that
/// are switched off where `a` is zero.
inline Expr sign(const Expr& a) { return Expr::apply(Op::sign, a); }
/// `smoothed` at a finite log10_p, and `exact` at log10_p = inf.
inline Expr either(const Expr& smoothed, const Expr& exact) {
  return Expr::apply(Op::either, smoothed, exact);
}

}  // namespace graze::model
