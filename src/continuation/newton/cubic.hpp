#pragma once

#include "continuation/newton/solution.hpp"
#include "orbit/adaptation/resampler.hpp"

namespace graze::continuation {

/// The curve near a point as u + s t + s^2 c2 + s^3 c3, in the arclength s from that point. Fitted
/// to the point before, it interpolates the last step and predicts the next.
class Cubic {
 public:
  /// The tangent line.
  Cubic() = default;
  /// About `to`, through two points on one mesh and along their tangents.
  Cubic(const Point& from, const Point& to, const std::vector<int>& free);

  /// The arclength back to the other point.
  [[nodiscard]] double length() const { return length_; }
  /// The angle between the two tangents.
  [[nodiscard]] double bend() const { return bend_; }
  /// The angle between the chord and the mean tangent: zero on a circle, and large where the step
  /// has jumped over a kink or to another branch.
  [[nodiscard]] double twist() const { return twist_; }

  /// `base` is the point that the cubic is about.
  [[nodiscard]] orbit::Orbit orbit_at(const Point& base, double s,
                                      const std::vector<int>& free) const;
  [[nodiscard]] orbit::Vector direction_at(const Point& base, double s) const;

  /// Follows its point to a mesh with the same ties.
  void carry(const orbit::Resampler& resampler);

 private:
  orbit::Vector second_;
  orbit::Vector third_;
  double length_ = 0;
  double bend_ = 0;
  double twist_ = 0;
};

}  // namespace graze::continuation
