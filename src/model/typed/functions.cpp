#include "model/typed/functions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "expression/calculus.hpp"

namespace graze::model {
namespace {

// clang-format off
constexpr std::array<std::pair<std::string_view, Op>, 11> kPlainFunctions = {{
    {"sin", Op::sin}, {"cos", Op::cos}, {"tan", Op::tan}, {"asin", Op::asin}, {"acos", Op::acos},
    {"atan", Op::atan}, {"sinh", Op::sinh}, {"cosh", Op::cosh}, {"tanh", Op::tanh},
    {"exp", Op::exp}, {"log", Op::log}}};
constexpr auto kOtherNames = std::to_array<std::array<std::string_view, 2>>({
    {"ln", "log"}, {"sgn", "sign"}, {"heaviside", "step"}, {"Heaviside", "step"},
    {"arcsin", "asin"}, {"arccos", "acos"}, {"arctan", "atan"}});
// clang-format on

bool is_finite(const Expr& expression) {
  if (expression.op() == Op::constant) return std::isfinite(expression.value());
  return expression.op() != Op::divide || !expression.right().is(0);
}

}  // namespace

std::span<const std::string> function_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all = {"step", "outside", "max",  "min",
                                    "abs",  "sign",    "sqrt", "log10"};
    for (const auto& function : kPlainFunctions) all.emplace_back(function.first);
    return all;
  }();
  return names;
}

std::string_view usual_function_name(std::string_view name) {
  for (const auto& [other, usual] : kOtherNames) {
    if (name == other) return usual;
  }
  return name;
}

LinearInTime TypedFunctions::apply(Term term, std::span<const LinearInTime> operands) {
  term.text = usual_function_name(term.text);
  LinearInTime value =
      term.kind == Term::Kind::call
          ? LinearInTime{call(term, operands)}
          : operation(term, operands[0], operands.size() > 1 ? operands[1] : LinearInTime{});
  if (!is_finite(value.rest) || !is_finite(value.slope)) {
    throw TypedModelError(term.place, "the value of this is not a finite number");
  }
  if (std::max(depth_of(value.rest), depth_of(value.slope)) > kMostDepth) {
    throw TypedModelError(term.place,
                          fmt::format("more than {} operations follow on from each other here; "
                                      "group long sums in brackets",
                                      kMostDepth));
  }
  return value;
}

Expr TypedFunctions::periodic(const LinearInTime& value) const {
  if (harmonics_) harmonics_->require_periodic(value.rest);
  return without_time(value);
}

LinearInTime TypedFunctions::operation(const Term& term, const LinearInTime& a,
                                       const LinearInTime& b) {
  if (term.op == Op::power) return {power(without_time(a), without_time(b))};
  return combine(term.op, a, b);
}

Expr TypedFunctions::call(const Term& term, std::span<const LinearInTime> operands) {
  const bool binary = term.text == "max" || term.text == "min";
  if (operands.size() != (binary ? 2 : 1)) {
    throw TypedModelError(term.place,
                          fmt::format("{} takes {}, not {}", term.text,
                                      binary ? "two arguments" : "one argument", operands.size()));
  }
  for (const auto& [name, op] : kPlainFunctions) {
    if (name != term.text) continue;
    const bool wave = op == Op::sin || op == Op::cos || op == Op::tan;
    return wave && harmonics_ ? harmonics_->apply(op, operands[0])
                              : Expr::apply(op, without_time(operands[0]));
  }
  const Expr a = without_time(operands[0]);
  if (term.text == "sqrt") return power(a, 0.5);
  if (term.text == "log10") return log(a) / std::numbers::ln10;
  return piecewise(term, a, binary ? without_time(operands[1]) : 0);
}

Expr TypedFunctions::piecewise(const Term& term, Expr a, Expr b) {
  if (term.text == "step" || term.text == "outside") return switch_on(term, a);
  if (term.text == "sign" || term.text == "abs") {
    const Expr side = is_fixed(a) ? sign(a) : 2 * switch_on(term, a) - 1;
    return term.text == "sign" ? side : magnitudes_.emplace_back(a * side);
  }
  // So that max(0, g), like max(g, 0), is g step(g), with no cancellation where it is off.
  if (is_fixed(a) && !is_fixed(b)) std::swap(a, b);
  if (term.text == "min") return b + (a - b) * switch_on(term, b - a);
  const Expr larger = b + (a - b) * switch_on(term, a - b);
  return b.is(0) ? magnitudes_.emplace_back(larger) : larger;
}

Expr TypedFunctions::switch_on(const Term& term, const Expr& argument) {
  const bool outside = term.text == "outside";
  if (is_fixed(argument)) {
    // Nothing switches along an orbit, so there is nothing to smooth.
    const Expr side = sign(outside ? argument * argument - 1 : argument);
    return side * (side + 1) / 2;
  }
  if (declare_switch) return declare_switch(term, {periodic({argument}), outside, 0, term.place});
  // A switch comes after those within it.
  std::size_t depth = depth_of(argument);
  for (const int inner : variables_in(argument, VariableKind::mode))
    depth = std::max(depth, depth_of(argument) + switches_[inner].depth + 1);
  if (depth > kMostDepth) {
    throw TypedModelError(
        term.place,
        fmt::format("more than {} operations follow on from each other in these switches",
                    kMostDepth));
  }
  switches_.push_back({periodic({argument}), outside, depth, term.place});
  return Expr(Variable{VariableKind::mode, static_cast<int>(switches_.size()) - 1});
}

// Hertz's law is max(g, 0)^1.5. Smoothing and Newton's iterates make such a base slightly negative,
// and where it is 0 the higher derivatives are infinite, so the power is that of its size.
Expr TypedFunctions::power(const Expr& base, const Expr& exponent) const {
  constexpr double kTiny = 1e-60;
  const auto is_base = [&](const Expr& known) { return known.identity() == base.identity(); };
  const bool needs_positive_base =
      exponent.op() == Op::constant ? exponent.value() != std::round(exponent.value())
                                    : std::any_of(magnitudes_.begin(), magnitudes_.end(), is_base);
  if (needs_positive_base && base.depends_on(VariableKind::mode))
    return pow(base * base + kTiny, exponent / 2);
  return exponent.is(0.5) ? sqrt(base) : pow(base, exponent);
}

// NOLINTNEXTLINE(misc-no-recursion): only through the few nodes that are new since the last call
std::size_t TypedFunctions::depth_of(const Expr& expression) {
  if (expression.operand_count() == 0) return 0;
  if (const auto found = depths_.find(expression.identity()); found != depths_.end())
    return found->second.second;
  const std::size_t depth = 1 + std::max(depth_of(expression.left()), depth_of(expression.right()));
  depths_.try_emplace(expression.identity(), expression, depth);
  return depth;
}

}  // namespace graze::model
