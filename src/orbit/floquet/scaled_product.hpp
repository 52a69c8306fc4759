// Long products of numbers and of 2-by-2 matrices. A power of two is kept apart from each, so that
// nothing overflows or underflows on the way.
#pragma once

#include <array>
#include <cmath>
#include <complex>

namespace graze::orbit {

/// The power of two to take out of `size` when it nears the ends of the range, and otherwise 0.
inline int excess_exponent(double size) {
  if (size > 0x1p-100 && size < 0x1p100) return 0;
  return std::isnormal(size) ? std::ilogb(size) : 0;
}

inline double times_power_of_two(double value, int exponent) {
  return exponent == 0 ? value : std::ldexp(value, exponent);
}

/// value * 2^exponent
struct ScaledNumber {
  double value = 1;
  int exponent = 0;

  void multiply(double factor) {
    value *= factor;
    const int excess = excess_exponent(std::abs(value));
    value = times_power_of_two(value, -excess);
    exponent += excess;
  }
};

/// [a b; c d] * 2^exponent
struct ScaledBlock {
  double a = 1, b = 0, c = 0, d = 1;
  int exponent = 0;
  /// The product of the factors' determinants, which does not cancel as a d - b c does.
  ScaledNumber determinant;

  /// Multiplies by [p q; r s] from the left.
  void multiply(double p, double q, double r, double s) {
    const double top_left = p * a + q * c;
    const double top_right = p * b + q * d;
    c = r * a + s * c;
    d = r * b + s * d;
    a = top_left;
    b = top_right;
    determinant.multiply(p * s - q * r);
    const int excess = excess_exponent(std::abs(a) + std::abs(b) + std::abs(c) + std::abs(d));
    if (excess != 0) set_exponent(exponent + excess);
  }

  /// Leaves the matrix as it is.
  void set_exponent(int wanted) {
    for (double* entry : {&a, &b, &c, &d}) *entry = std::ldexp(*entry, exponent - wanted);
    exponent = wanted;
  }

  /// a d - b c
  [[nodiscard]] double entry_determinant() const {
    return times_power_of_two(determinant.value, determinant.exponent - 2 * exponent);
  }

  /// The eigenvalues times 2^shift: the larger first, or that with the positive imaginary part.
  [[nodiscard]] std::array<std::complex<double>, 2> eigenvalues(int shift) const {
    const double mean = (a + d) / 2;
    const double gap = (a - d) / 2;
    const double product = entry_determinant();
    // Of two forms of the discriminant, the one with the smaller terms cancels less.
    const bool near_identity = gap * gap + std::abs(b * c) < mean * mean;
    const double discriminant = near_identity ? gap * gap + b * c : mean * mean - product;
    const double root = std::sqrt(std::abs(discriminant));
    const auto unscaled = [&](double value) { return times_power_of_two(value, exponent + shift); };
    if (discriminant < 0) {
      return {{{unscaled(mean), unscaled(root)}, {unscaled(mean), -unscaled(root)}}};
    }
    const double larger = mean + std::copysign(root, mean);
    if (larger == 0) return {};
    return {unscaled(larger), times_power_of_two(determinant.value / larger,
                                                 determinant.exponent - exponent + shift)};
  }
};

}  // namespace graze::orbit
