#include "expression/expression.hpp"

#include <cmath>
#include <optional>
#include <stdexcept>

namespace graze::model {

struct Expr::Node {
  Op op = Op::constant;
  unsigned kinds = 0;  // A bit for each kind of variable below this node.
  double value = 0;
  Variable variable;
  std::shared_ptr<const Node> left;
  std::shared_ptr<const Node> right;
};

namespace {

unsigned kind_bit(VariableKind kind) { return 1U << static_cast<unsigned>(kind); }

int operands_of(Op op) {
  if (op == Op::constant || op == Op::variable) return 0;
  return op <= Op::either ? 2 : 1;
}

// By squaring: faster than pow, and defined for a negative base.
Expr integer_power(const Expr& base, int exponent) {
  if (exponent < 0) return 1 / integer_power(base, -exponent);
  if (exponent == 0) return 1;
  const Expr half = integer_power(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

std::optional<Expr> simplified(Op op, const Expr& a, const Expr& b) {
  constexpr double kLargestExpandedPower = 64;
  switch (op) {
    case Op::add:
      if (a.is(0)) return b;
      if (b.is(0)) return a;
      if (b.op() == Op::negate) return a - b.left();
      break;
    case Op::subtract:
      if (b.is(0)) return a;
      if (a.is(0)) return -b;
      break;
    case Op::multiply:
      if (a.is(0) || b.is(1)) return a;
      if (b.is(0) || a.is(1)) return b;
      if (a.is(-1)) return -b;
      if (b.is(-1)) return -a;
      break;
    case Op::divide:
      if (a.is(0) || b.is(1)) return a;
      break;
    case Op::negate:
      if (a.op() == Op::negate) return a.left();
      break;
    case Op::power:
      if (b.is(std::round(b.value())) && std::abs(b.value()) <= kLargestExpandedPower) {
        return integer_power(a, static_cast<int>(b.value()));
      }
      break;
    default:
      break;
  }
  return std::nullopt;
}

}  // namespace

Expr::Expr(double value)
    : node_(std::make_shared<const Node>(Node{Op::constant, 0, value, {}, {}, {}})) {}

Expr::Expr(Variable variable)
    : node_(std::make_shared<const Node>(
          Node{Op::variable, kind_bit(variable.kind), 0, variable, {}, {}})) {}

Expr Expr::apply(Op op, const Expr& left, const Expr& right) {
  if (op != Op::either && left.op() == Op::constant && right.op() == Op::constant) {
    return compute(op, left.value(), right.value());
  }
  if (auto simpler = simplified(op, left, right)) return *simpler;
  return Expr(std::make_shared<const Node>(
      Node{op, left.node_->kinds | right.node_->kinds, 0, {}, left.node_, right.node_}));
}

Op Expr::op() const { return node_->op; }
int Expr::operand_count() const { return operands_of(node_->op); }
Expr Expr::left() const { return Expr(node_->left); }
Expr Expr::right() const { return Expr(node_->right); }
double Expr::value() const { return node_->value; }
Variable Expr::variable() const { return node_->variable; }
bool Expr::is(double constant) const { return op() == Op::constant && value() == constant; }
bool Expr::depends_on(VariableKind kind) const { return (node_->kinds & kind_bit(kind)) != 0; }

double compute(Op op, double left, double right) {
  // clang-format off
  switch (op) {
    case Op::add: return left + right;
    case Op::subtract: return left - right;
    case Op::multiply: return left * right;
    case Op::divide: return left / right;
    case Op::power: return std::pow(left, right);
    case Op::negate: return -left;
    case Op::sqrt: return std::sqrt(left);
    case Op::exp: return std::exp(left);
    case Op::log: return std::log(left);
    case Op::sin: return std::sin(left);
    case Op::cos: return std::cos(left);
    case Op::tan: return std::tan(left);
    case Op::asin: return std::asin(left);
    case Op::acos: return std::acos(left);
    case Op::atan: return std::atan(left);
    case Op::sinh: return std::sinh(left);
    case Op::cosh: return std::cosh(left);
    case Op::tanh: return std::tanh(left);
    case Op::logistic: return left < -kLogisticReach ? 0 : 1 / (1 + std::exp(-left));
    case Op::sign: return left == 0 ? 0 : std::copysign(1.0, left);
    default: throw std::logic_error("this node of an expression is no arithmetic operation");
  }
  // clang-format on
}

}  // namespace graze::model
