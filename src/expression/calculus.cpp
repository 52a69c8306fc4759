#include "expression/calculus.hpp"

#include <set>
#include <unordered_map>

namespace graze::model {
namespace {

// Computes combine(node, value of left, value of right) from the leaves up.
template <class Value, class Combine>
std::vector<Value> fold_graph(std::span<const Expr> roots, const Combine& combine) {
  std::unordered_map<const void*, Value> known;
  const auto visit = [&](const auto& self, const Expr& node) -> Value {
    if (const auto found = known.find(node.identity()); found != known.end()) return found->second;
    const Value left = node.operand_count() > 0 ? self(self, node.left()) : Value{};
    const Value right = node.operand_count() > 1 ? self(self, node.right()) : Value{};
    return known.emplace(node.identity(), combine(node, left, right)).first->second;
  };
  std::vector<Value> values;
  values.reserve(roots.size());
  for (const Expr& root : roots) values.push_back(visit(visit, root));
  return values;
}

// The derivative of the operation `f`, whose operands have the derivatives `da` and `db`.
Expr chain_rule(const Expr& f, const Expr& da, const Expr& db) {
  const Expr a = f.left();
  const Expr b = f.right();
  // clang-format off
  switch (f.op()) {
    case Op::add: return da + db;
    case Op::subtract: return da - db;
    case Op::multiply: return da * b + a * db;
    case Op::divide: return (da - f * db) * (1 / b);
    case Op::power: return b * pow(a, b - 1) * da + f * log(a) * db;
    case Op::either: return either(da, db);
    case Op::negate: return -da;
    case Op::sqrt: return 0.5 / f * da;
    case Op::exp: return f * da;
    case Op::log: return 1 / a * da;
    case Op::sin: return cos(a) * da;
    case Op::cos: return -(sin(a) * da);
    case Op::tan: return (1 + f * f) * da;
    case Op::asin: return da / sqrt(1 - a * a);
    case Op::acos: return -da / sqrt(1 - a * a);
    case Op::atan: return da / (1 + a * a);
    case Op::sinh: return cosh(a) * da;
    case Op::cosh: return sinh(a) * da;
    case Op::tanh: return (1 - f * f) * da;
    case Op::logistic: return f * (1 - f) * da;
    default: return 0;
  }
  // clang-format on
}

double value_of(Variable variable, const Arguments& arguments) {
  switch (variable.kind) {
    case VariableKind::state:
      return arguments.states[variable.index];
    case VariableKind::parameter:
      return arguments.parameters[variable.index];
    case VariableKind::mode:
      return arguments.modes[variable.index];
    default:
      return arguments.phase;
  }
}

}  // namespace

std::vector<Expr> rewrite(std::span<const Expr> roots,
                          const std::function<std::optional<Expr>(const Expr&)>& rule) {
  return fold_graph<Expr>(roots, [&](const Expr& node, const Expr& left, const Expr& right) {
    const Expr copy = node.operand_count() == 0 ? node : Expr::apply(node.op(), left, right);
    return rule(copy).value_or(copy);
  });
}

std::vector<Expr> substitute(std::span<const Expr> roots, VariableKind kind,
                             const std::function<Expr(const Expr&, int)>& replacement) {
  return rewrite(roots, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() != Op::variable || node.variable().kind != kind) return std::nullopt;
    return replacement(node, node.variable().index);
  });
}

std::vector<Expr> choose_variant(std::span<const Expr> roots, bool exact) {
  return rewrite(roots, [exact](const Expr& node) -> std::optional<Expr> {
    if (node.op() != Op::either) return std::nullopt;
    return exact ? node.right() : node.left();
  });
}

std::vector<Expr> differentiate(std::span<const Expr> roots,
                                const std::function<Expr(Variable)>& velocity) {
  return fold_graph<Expr>(roots, [&](const Expr& node, const Expr& da, const Expr& db) {
    if (node.op() == Op::variable) return velocity(node.variable());
    return da.is(0) && db.is(0) ? da : chain_rule(node, da, db);
  });
}

std::vector<Expr> differentiate(std::span<const Expr> roots, Variable variable) {
  return differentiate(roots,
                       [variable](Variable other) { return Expr(other == variable ? 1 : 0); });
}

Expr rate_along(const Expr& function, std::span<const Expr> rates, const Expr& frequency) {
  return differentiate({&function, 1}, [&](Variable v) {
    if (v.kind == VariableKind::state) return rates[v.index];
    return v.kind == VariableKind::phase ? frequency : Expr(0);
  })[0];
}

std::vector<int> variables_in(const Expr& expression, VariableKind kind) {
  std::set<int> found;
  fold_graph<char>({&expression, 1}, [&](const Expr& node, char /*left*/, char /*right*/) {
    if (node.op() == Op::variable && node.variable().kind == kind)
      found.insert(node.variable().index);
    return char{};
  });
  return {found.begin(), found.end()};
}

std::vector<double> evaluate(std::span<const Expr> roots, const Arguments& arguments) {
  return fold_graph<double>(roots, [&](const Expr& node, double left, double right) {
    if (node.op() == Op::constant) return node.value();
    if (node.op() == Op::variable) return value_of(node.variable(), arguments);
    return compute(node.op(), left, right);
  });
}

}  // namespace graze::model
