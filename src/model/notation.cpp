#include "model/notation.hpp"

#include <fmt/format.h>

#include <array>

namespace graze::model {
namespace {

constexpr int kDeepest = 4;

// From Op::add on.
constexpr std::array kNames = {" + ",  " - ",  "*",    "/",    "^",    "",     "-",
                               "sqrt", "exp",  "log",  "sin",  "cos",  "tan",  "asin",
                               "acos", "atan", "sinh", "cosh", "tanh", "step", "sign"};
static_assert(kNames.size() == int(Op::sign) - int(Op::add) + 1);

int binding(Op op) {
  if (op == Op::add || op == Op::subtract || op == Op::negate) return 1;
  if (op == Op::multiply || op == Op::divide) return 2;
  return op == Op::power ? 3 : 4;
}

// NOLINTBEGIN(misc-no-recursion): kDeepest bounds it
std::string text_of(const Expr& node, const Model& model, int depth, int least_binding) {
  if (node.op() == Op::constant) return fmt::format("{:g}", node.value());
  if (node.op() == Op::variable) {
    const auto [kind, index] = node.variable();
    if (kind == VariableKind::state) return model.states.at(index);
    if (kind == VariableKind::parameter) return model.parameters.at(index).name;
    if (kind == VariableKind::phase) return text_of(model.frequency, model, depth, 2) + "*t";
    return "step(" + text_of(model.switches.at(index).surface, model, depth + 1, 0) + ")";
  }
  if (depth > kDeepest) return "...";
  if (node.op() == Op::either) return text_of(node.right(), model, depth, least_binding);
  const int own = binding(node.op());
  const std::string name = kNames.at(int(node.op()) - int(Op::add));
  const auto operand = [&](const Expr& inner, int needed) {
    return text_of(inner, model, depth + 1, needed);
  };
  const std::string text = node.operand_count() == 2
                               ? operand(node.left(), own) + name + operand(node.right(), own + 1)
                           : node.op() == Op::negate ? name + operand(node.left(), own + 1)
                                                     : name + "(" + operand(node.left(), 0) + ")";
  return own < least_binding ? "(" + text + ")" : text;
}
// NOLINTEND(misc-no-recursion)

}  // namespace

std::string to_text(const Expr& expression, const Model& model) {
  return text_of(expression, model, 0, 0);
}

}  // namespace graze::model
