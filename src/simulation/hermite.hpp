#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace graze::simulation {

/// The cubic on [0, 1] with given values and slopes at both ends.
class Hermite {
 public:
  Hermite(double first, double first_slope, double last, double last_slope)
      : a_(first),
        b_(first_slope),
        c_(3 * (last - first) - 2 * first_slope - last_slope),
        d_(2 * (first - last) + first_slope + last_slope) {}

  [[nodiscard]] double at(double s) const { return a_ + s * (b_ + s * (c_ + s * d_)); }
  [[nodiscard]] double slope(double s) const { return b_ + s * (2 * c_ + 3 * s * d_); }

  /// Where it is stationary, in order. 1 stands for any such point that is not within (0, 1).
  [[nodiscard]] std::array<double, 2> turns() const {
    const double root = std::sqrt(std::max(0.0, c_ * c_ - 3 * b_ * d_));
    if (root == 0) return {1, 1};
    const double q = -(c_ + std::copysign(root, c_));
    const auto inside = [](double s) { return s > 0 && s < 1 ? s : 1; };
    const double one = inside(b_ / q);
    const double other = inside(q / (3 * d_));
    return {std::min(one, other), std::max(one, other)};
  }

  /// Where it first falls below zero.
  [[nodiscard]] std::optional<double> first_fall() const {
    const auto [one, other] = turns();
    double low = 0;
    for (const double high : {one, other, 1.0}) {
      if (at(high) < 0) return at(low) <= 0 ? low : zero_between(low, high);
      low = high;
    }
    return std::nullopt;
  }

 private:
  // Newton's method, kept within its bracket.
  [[nodiscard]] double zero_between(double low, double high) const {
    double s = low + (high - low) * at(low) / (at(low) - at(high));
    for (int iteration = 0; iteration < 50; ++iteration) {
      (at(s) > 0 ? low : high) = s;
      const double next = s - at(s) / slope(s);
      if (std::abs(next - s) <= 1e-9 * s) return std::clamp(next, low, high);
      s = next > low && next < high ? next : (low + high) / 2;
    }
    return s;
  }

  double a_, b_, c_, d_;
};

}  // namespace graze::simulation
