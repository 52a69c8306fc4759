// Truncated power series, and where they change sign.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace judge {

constexpr int kOrder = 18;
using Series = Eigen::Matrix<double, 1, kOrder + 1>;

inline double value_at(const Series& series, double at) {
  double sum = 0;
  for (int k = kOrder; k >= 0; --k) sum = sum * at + series[k];
  return sum;
}

inline Series slope_of(const Series& series) {
  Series slope = Series::Zero();
  for (int k = 1; k <= kOrder; ++k) slope[k - 1] = k * series[k];
  return slope;
}

// A bound on how far it moves from its first value in [0, h].
inline double swing(const Series& series, double h) {
  Series sizes = series.cwiseAbs();
  sizes[0] = 0;
  return value_at(sizes, h);
}

// Its signs at `low` and `high` must differ.
inline double bisect(const Series& series, double low, double high) {
  const bool rising = value_at(series, high) > 0;
  while (high - low > 4e-16) {
    const double middle = (low + high) / 2;
    ((value_at(series, middle) > 0) == rising ? high : low) = middle;
  }
  return high;
}

// All in [0, h], in order, for h up to 1. Between those of its slope there is one at most.
inline std::vector<double> sign_changes(const Series& series, double h) {
  std::vector<double> found;
  if (std::abs(series[0]) >= swing(series, h)) return found;
  std::vector<double> ends = sign_changes(slope_of(series), h);
  ends.push_back(h);
  double low = 0;
  for (const double high : ends) {
    if ((value_at(series, low) > 0) != (value_at(series, high) > 0)) {
      found.push_back(bisect(series, low, high));
    }
    low = high;
  }
  return found;
}

}  // namespace judge
