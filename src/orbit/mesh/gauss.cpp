#include "orbit/mesh/gauss.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace graze::orbit {
namespace {

using Wide = long double;  // So that the tables are right to the last bit of a double.
using WideValues = std::array<Wide, kMaxDegree + 1>;

// The Legendre polynomial and its derivative.
std::array<Wide, 2> legendre(int degree, Wide x) {
  Wide before = 1;
  Wide value = x;
  for (int k = 2; k <= degree; ++k) {
    const Wide next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
    before = value;
    value = next;
  }
  return {value, degree * (x * value - before) / (x * x - 1)};
}

// The coefficients of the polynomial that is 1 at roots[one] and 0 at the others.
WideValues lagrange(const WideValues& roots, int degree, int one) {
  WideValues product{1};
  for (int other = 0; other <= degree; ++other) {
    if (other == one) continue;
    for (int k = degree; k >= 0; --k) {
      product[k] =
          ((k > 0 ? product[k - 1] : 0) - roots[other] * product[k]) / (roots[one] - roots[other]);
    }
  }
  return product;
}

// The value at x in [-1, 1], and the derivative by s = (x + 1) / 2.
std::array<double, 2> value_and_slope(const WideValues& coefficients, int degree, Wide x) {
  Wide value = 0;
  Wide slope = 0;
  for (int k = degree; k >= 0; --k) {
    slope = slope * x + value;
    value = value * x + coefficients[k];
  }
  return {static_cast<double>(value), static_cast<double>(2 * slope)};
}

// The integrals from node 0 of the polynomials of one degree less, through the Gauss nodes alone.
void add_integrals(GaussScheme& scheme, const WideValues& roots) {
  WideValues gauss{};
  std::copy_n(roots.begin() + 1, scheme.degree, gauss.begin());
  for (int k = 0; k < scheme.degree; ++k) {
    const WideValues polynomial = lagrange(gauss, scheme.degree - 1, k);
    for (int i = 0; i < scheme.degree; ++i) {
      Wide sum = 0;
      for (int power = 1; power <= scheme.degree; ++power) {
        sum += polynomial[power - 1] * (std::pow(gauss[i], power) - std::pow(roots[0], power)) /
               (2 * power);
      }
      scheme.integral[i][k] = static_cast<double>(sum);
    }
  }
}

// Sets the weights and the constants, and returns the nodes on [-1, 1].
WideValues gauss_nodes(GaussScheme& scheme) {
  const int degree = scheme.degree;
  WideValues roots{-1};
  for (int i = 1; i <= degree; ++i) {
    Wide x = -std::cos(std::numbers::pi * (i - 0.25) / (degree + 0.5));
    for (int iteration = 0; iteration < 8; ++iteration) {
      const auto [value, slope] = legendre(degree, x);
      x -= value / slope;
    }
    const Wide slope = legendre(degree, x)[1];
    roots[i] = x;

    scheme.weights[i] = static_cast<double>(1 / ((1 - x * x) * slope * slope));
    // The defect is a multiple of the Legendre polynomial, whose integral peaks at its roots.
    const auto integral = static_cast<double>((1 - x * x) * slope / (2 * degree * (degree + 1)));
    scheme.error_constant = std::max(scheme.error_constant, std::abs(integral));
  }
  scheme.pade_constant = 1.0 / (2 * degree + 1);
  for (int k = degree + 1; k <= 2 * degree; ++k) scheme.pade_constant /= k * k;
  return roots;
}

// Likewise, from Gauss's. Each node lies between Gauss's own and the next.
WideValues damped_nodes(GaussScheme& scheme, WideValues roots) {
  constexpr Wide kTheta = 0.9L;
  constexpr int kBisections = 70;
  const int m = scheme.degree;
  const auto value = [](int degree, Wide x) { return degree == 0 ? 1 : legendre(degree, x)[0]; };
  const auto defect = [&](Wide x) { return value(m, x) - kTheta * value(m - 1, x); };
  const auto integral = [&](int degree, Wide x) {
    return degree == 0 ? x + 1 : (value(degree + 1, x) - value(degree - 1, x)) / (2 * degree + 1);
  };
  scheme.error_constant = 0;
  for (int i = 1; i <= m; ++i) {
    Wide& x = roots[i];
    Wide beyond = i < m ? roots[i + 1] : 1;
    for (int k = 0; k < kBisections; ++k) {
      const Wide middle = (x + beyond) / 2;
      ((defect(middle) > 0) == (defect(x) > 0) ? x : beyond) = middle;
    }
    Wide christoffel = 0;
    for (int k = 0; k < m; ++k) christoffel += (2 * k + 1) * value(k, x) * value(k, x);
    scheme.weights[i] = static_cast<double>(1 / christoffel);
    const Wide error = (integral(m, x) - kTheta * integral(m - 1, x)) / (2 + 2 * kTheta);
    scheme.error_constant = std::max(scheme.error_constant, static_cast<double>(std::abs(error)));
  }
  --scheme.order;
  scheme.pade_constant *= 2 * (2 * m + 1);
  return roots;
}

GaussScheme make_scheme(int degree, bool damped) {
  GaussScheme scheme{.degree = degree, .order = 2 * degree};
  WideValues roots = gauss_nodes(scheme);
  if (damped) roots = damped_nodes(scheme, roots);
  for (int node = 0; node <= degree; ++node) {
    scheme.nodes[node] = static_cast<double>((roots[node] + 1) / 2);
    const WideValues polynomial = lagrange(roots, degree, node);
    scheme.barycentric[node] = static_cast<double>(std::ldexp(polynomial[degree], degree));
    const auto end = value_and_slope(polynomial, degree, 1);
    scheme.at_end[node] = end[0];
    scheme.slope_at_end[node] = end[1];
    for (int i = 0; i <= degree; ++i) {
      scheme.slope[i][node] = value_and_slope(polynomial, degree, roots[i])[1];
      scheme.coefficient[node][i] = static_cast<double>(polynomial[i]);
    }
  }
  add_integrals(scheme, roots);
  return scheme;
}

}  // namespace

const GaussScheme& gauss_scheme(int degree, bool damped) {
  static const auto schemes = [] {
    std::array<std::array<GaussScheme, 2>, kMaxDegree> all;
    for (int m = 1; m <= kMaxDegree; ++m)
      all[m - 1] = {make_scheme(m, false), make_scheme(m, true)};
    return all;
  }();
  return schemes.at(degree - 1)[damped ? 1 : 0];
}

NodeValues GaussScheme::basis(double s) const {
  NodeValues result{};
  double product = 1;
  for (int i = 0; i <= degree; ++i) {
    result[i] = product * barycentric[i];
    product *= s - nodes[i];
  }
  product = 1;
  for (int i = degree; i >= 0; --i) {
    result[i] *= product;
    product *= s - nodes[i];
  }
  return result;
}

Polynomial::Polynomial(const GaussScheme& scheme, const double* values, int stride)
    : degree_(scheme.degree) {
  // Differences from the first value keep their precision on a very short interval.
  NodeValues sums{};
  for (int node = 1; node <= degree_; ++node) {
    const double rise = values[node * stride] - values[0];
#pragma GCC unroll 10
    for (int k = 0; k <= kMaxDegree; ++k) sums[k] += scheme.coefficient[node][k] * rise;
  }
  sums[0] += values[0];
  coefficients_ = sums;
}

std::array<double, 3> Polynomial::at(double s) const {
  const double x = 2 * s - 1;
  double value = 0;
  double slope = 0;
  double half_curvature = 0;
  for (int k = degree_; k >= 0; --k) {
    half_curvature = half_curvature * x + slope;
    slope = slope * x + value;
    value = value * x + coefficients_[k];
  }
  return {value, 2 * slope, 8 * half_curvature};
}

double Polynomial::zero(int order, double low, double high) const {
  const double at_low = at(low)[order];
  const double at_high = at(high)[order];
  if ((at_low > 0) == (at_high > 0)) return std::abs(at_low) < std::abs(at_high) ? low : high;

  // Newton's method, bisecting where it leaves the bracket.
  double s = low + (high - low) * at_low / (at_low - at_high);
  for (int iteration = 0; iteration < 40; ++iteration) {
    const auto here = at(s);
    ((here[order] > 0) == (at_low > 0) ? low : high) = s;
    const double next = s - here[order] / here[order + 1];
    if (std::abs(next - s) < 1e-7) return next;
    s = next > low && next < high ? next : (low + high) / 2;
  }
  return s;
}

}  // namespace graze::orbit
