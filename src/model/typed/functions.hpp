// The operators and functions of typed equations.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "model/typed/formula.hpp"
#include "model/typed/harmonics.hpp"
#include "model/typed/switches.hpp"

namespace graze::model {

/// No state, definition or parameter may have these.
std::span<const std::string> function_names();
/// The one of those that a name such as ln stands for in a call, or else the name itself.
std::string_view usual_function_name(std::string_view name);

/// Applies the terms of formulas. Until the switches are declared, mode k stands for
/// `switches()[k]`.
class TypedFunctions {
 public:
  /// If set, it gives the value of each switch at once, and switches may be nested.
  std::function<Expr(const Term& call, const TypedSwitch&)> declare_switch;

  /// Must precede any use of t.
  void set_frequency(const Expr& frequency, std::size_t parameter_count) {
    harmonics_.emplace(frequency, parameter_count);
  }

  /// The value of an operation, or of a call to one of `function_names`. Throws TypedModelError.
  LinearInTime apply(Term term, std::span<const LinearInTime> operands);

  /// `value`, which must be periodic in time. Throws TypedModelError.
  [[nodiscard]] Expr periodic(const LinearInTime& value) const;

  [[nodiscard]] std::span<const TypedSwitch> switches() const { return switches_; }

 private:
  LinearInTime operation(const Term& term, const LinearInTime& a, const LinearInTime& b);
  Expr call(const Term& term, std::span<const LinearInTime> operands);
  Expr piecewise(const Term& term, Expr a, Expr b);
  Expr switch_on(const Term& term, const Expr& argument);
  [[nodiscard]] Expr power(const Expr& base, const Expr& exponent) const;
  std::size_t depth_of(const Expr& expression);

  std::optional<Harmonics> harmonics_;
  std::vector<TypedSwitch> switches_;
  std::vector<Expr> magnitudes_;  // Values of abs(g) and max(g, 0).
  std::unordered_map<const void*, std::pair<Expr, std::size_t>> depths_;
};

}  // namespace graze::model
