// Time in typed equations. A Model knows only the phase, so t may appear only in the angle of a
// sine, cosine or tangent, and there only as slope * t with slope / frequency a fixed number.
#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "model/typed/typed_model.hpp"

namespace graze::model {

/// rest + slope * t
struct LinearInTime {
  Expr rest;
  Expr slope = 0;   ///< An expression in the parameters.
  Place time = {};  ///< Where its t was typed.
};

/// Whether `expression` depends on nothing but parameters.
bool is_fixed(const Expr& expression);

/// `value`, which must hold no t. All of these throw TypedModelError.
Expr without_time(const LinearInTime& value);

/// Arithmetic, which must keep t linear.
LinearInTime combine(Op op, const LinearInTime& a, const LinearInTime& b);

class Harmonics {
 public:
  Harmonics(const Expr& frequency, std::size_t parameter_count);

  /// The sine, cosine or tangent of `angle`, in terms of the phase.
  Expr apply(Op op, const LinearInTime& angle);

  /// Half harmonics pass `apply`, because their products can be periodic. This checks that they
  /// are.
  void require_periodic(Expr expression) const;

 private:
  [[nodiscard]] double harmonic_of(const LinearInTime& angle) const;

  std::vector<std::pair<std::vector<double>, double>> samples_;  // Parameters and their frequency.
  std::unordered_map<const void*, std::pair<Expr, Place>> waves_;  // What `apply` has returned.
};

}  // namespace graze::model
