// Forward automatic differentiation. Integrating jets integrates the variational equations.
#pragma once

#include <array>
#include <cmath>

namespace judge {

// A value, in part 0, and its derivatives in Width - 1 directions.
template <int Width>
struct Jet {
  std::array<double, Width> part;

  static Jet constant(double value) { return {{value}}; }
  double value() const { return part[0]; }

  void add(double factor, const Jet& other) {
#pragma GCC unroll 10
    for (int i = 0; i < Width; ++i) part[i] += factor * other.part[i];
  }

  // f of this jet, given the value and the slope of f.
  Jet through(double f, double slope) const {
    Jet result = slope * *this;
    result.part[0] = f;
    return result;
  }

  friend Jet operator*(double factor, Jet a) {
#pragma GCC unroll 10
    for (int i = 0; i < Width; ++i) a.part[i] *= factor;
    return a;
  }
  friend Jet operator+(Jet a, const Jet& b) {
    a.add(1, b);
    return a;
  }
  friend Jet operator-(Jet a, const Jet& b) {
    a.add(-1, b);
    return a;
  }
  friend Jet operator+(double shift, Jet a) {
    a.part[0] += shift;
    return a;
  }
  friend Jet operator-(const Jet& a) { return -1.0 * a; }
  friend Jet operator*(const Jet& a, const Jet& b) {
    Jet result = a.value() * b;
    result.add(b.value(), a);
    result.part[0] = a.value() * b.value();
    return result;
  }
  friend Jet inverse(const Jet& a) {
    const double f = 1 / a.value();
    return a.through(f, -f * f);
  }
  friend Jet log(const Jet& a) { return a.through(std::log(a.value()), 1 / a.value()); }
  friend Jet tanh(const Jet& a) {
    const double f = std::abs(a.value()) > 20 ? std::copysign(1, a.value()) : std::tanh(a.value());
    return a.through(f, 1 - f * f);
  }
  // 1 / (1 + exp(-a)).
  friend Jet logistic(const Jet& a) {
    if (std::abs(a.value()) > 40) return constant(a.value() > 0 ? 1 : 0);
    const double e = std::exp(-a.value()), f = 1 / (1 + e);
    return a.through(f, e * f * f);
  }
  // |a|^1.5.
  friend Jet three_halves(const Jet& a) {
    const double root = std::sqrt(std::abs(a.value()));
    return a.through(root * root * root, std::copysign(1.5 * root, a.value()));
  }
};

}  // namespace judge
