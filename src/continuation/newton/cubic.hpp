#pragma once

#include <array>

#include "continuation/newton/solution.hpp"
#include "orbit/adaptation/resampler.hpp"

namespace graze::continuation {

/// Cubic Hermite interpolation: the curve near a point as u + s t + s^2 c2 + s^3 c3, in the
/// arclength s from that point. Fitted to the point before, it interpolates the last step and
/// predicts the next.
class Cubic {
 public:
  /// The tangent line.
  Cubic() = default;
  /// About `to`, through two points on one mesh and along their tangents.
  Cubic(const Solution& from, const Solution& to, const std::vector<int>& free);

  /// The arclength back to the other point.
  [[nodiscard]] double length() const { return length_; }
  /// The angle between the two tangents.
  [[nodiscard]] double turning_angle() const { return turning_angle_; }
  /// The angle between the chord and the mean tangent: zero on a circle, and large where the step
  /// has jumped over a kink or to another branch.
  [[nodiscard]] double chord_deviation() const { return chord_deviation_; }

  /// `base` is the point that the cubic is about.
  [[nodiscard]] orbit::Orbit orbit_at(const Solution& base, double s,
                                      const std::vector<int>& free) const;
  [[nodiscard]] orbit::Vector direction_at(const Solution& base, double s) const;

  /// Follows its point to a mesh with the same breakpoints.
  void carry(const orbit::Resampler& resampler);

 private:
  /// From the chord in `second_`, and the tangents at its ends, of which the first is to be scaled.
  template <model::VectorPath>
  void fit(double unit, const double* before, const double* after);
  /// Adds to `sums` the `count` entries from `first` of a combination of t, c2 and c3.
  template <model::VectorPath>
  void add_terms(const double* tangent, std::array<double, 3> weights, std::size_t first,
                 std::size_t count, double* sums) const;

  orbit::Vector second_;
  orbit::Vector third_;
  double length_ = 0;
  double turning_angle_ = 0;
  double chord_deviation_ = 0;
};

}  // namespace graze::continuation
