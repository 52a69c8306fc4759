#include "beam/theory/piecewise.hpp"

#include <algorithm>
#include <utility>

namespace graze::beam {
namespace {

/// The antiderivative that is zero at the clamp. The last coefficient of each series must be zero.
Piecewise antiderivative(const Piecewise& function, const Lengths& lengths) {
  Piecewise result;
  double start = 0;
  for (std::size_t piece = 0; piece < lengths.size(); ++piece) {
    const Series& series = function[piece];
    Series integral = Series::Zero(series.size());
    integral[0] = start;
    // From -1, P_0 integrates to P_1 + P_0, and P_n to (P_{n+1} - P_{n-1}) / (2n + 1).
    for (int n = 0; n + 1 < series.size(); ++n) {
      const double term = series[n] * lengths[piece] / (2 * (2 * n + 1));
      integral[n + 1] += term;
      integral[std::max(n - 1, 0)] += n == 0 ? term : -term;
    }
    start = integral.sum();
    result.push_back(integral);
  }
  return result;
}

}  // namespace

Piecewise deflection_of(const Piecewise& curvature, const Lengths& lengths) {
  return antiderivative(antiderivative(curvature, lengths), lengths);
}

double integral_of(const Piecewise& f, const Lengths& lengths) {
  double sum = 0;
  for (std::size_t piece = 0; piece < lengths.size(); ++piece) sum += lengths[piece] * f[piece][0];
  return sum;
}

double inner_product(const Piecewise& f, const Piecewise& g, const Lengths& lengths) {
  double sum = 0;
  for (std::size_t piece = 0; piece < lengths.size(); ++piece) {
    for (int n = 0; n < f[0].size(); ++n)
      sum += lengths[piece] * f[piece][n] * g[piece][n] / (2 * n + 1);
  }
  return sum;
}

double value_at(const Piecewise& f, const Lengths& lengths, double z) {
  std::size_t piece = 0;
  while (piece + 1 < lengths.size() && z > lengths[piece]) z -= lengths[piece++];
  const double u = std::min(2 * z / lengths[piece] - 1, 1.0);
  double sum = 0;
  double legendre = 1;
  double before = 0;
  for (int n = 0; n < f[piece].size(); ++n) {
    sum += f[piece][n] * legendre;
    before = std::exchange(legendre, ((2 * n + 1) * u * legendre - n * before) / (n + 1));
  }
  return sum;
}

}  // namespace graze::beam
