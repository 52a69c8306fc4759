#include "continuation/newton/cubic.hpp"

#include <algorithm>
#include <cmath>

namespace graze::continuation {

using orbit::Vector;

Cubic::Cubic(const Solution& from, const Solution& to, const std::vector<int>& free)
    : second_(orbit::flatten(to.orbit, free)), third_(orbit::flatten(from.orbit, free)) {
  const Metric& metric = to.metric;
  const std::size_t size = second_.size();
  Vector& chord = second_;
  for (std::size_t k = 0; k < size; ++k) chord[k] -= third_[k];
  const double distance = metric.norm(chord);
  const double unit = 1 / metric.norm(from.tangent);

  const double cosine = unit * metric.dot(from.tangent, to.tangent);
  turning_angle_ = std::acos(std::clamp(cosine, -1.0, 1.0));
  const double along = (unit * metric.dot(chord, from.tangent) + metric.dot(chord, to.tangent)) /
                       (distance * std::sqrt(2 + 2 * cosine));
  chord_deviation_ = std::acos(std::clamp(along, -1.0, 1.0));
  length_ = distance * (1 + turning_angle_ * turning_angle_ / 24);

  const double inverse = 1 / length_;
  for (std::size_t k = 0; k < size; ++k) {
    const double mean_slope = chord[k] * inverse;
    const double before = unit * from.tangent[k];
    second_[k] = (before + 2 * to.tangent[k] - 3 * mean_slope) * inverse;
    third_[k] = (before + to.tangent[k] - 2 * mean_slope) * (inverse * inverse);
  }
}

orbit::Orbit Cubic::orbit_at(const Solution& base, double s, const std::vector<int>& free) const {
  Vector unknowns = orbit::flatten(base.orbit, free);
  for (std::size_t k = 0; k < unknowns.size(); ++k) unknowns[k] += s * base.tangent[k];
  for (std::size_t k = 0; k < second_.size(); ++k)
    unknowns[k] += s * s * (second_[k] + s * third_[k]);
  orbit::Orbit moved = base.orbit;
  orbit::unflatten(unknowns.data(), free, moved);
  return moved;
}

Vector Cubic::direction_at(const Solution& base, double s) const {
  Vector direction = base.tangent;
  for (std::size_t k = 0; k < second_.size(); ++k)
    direction[k] += s * (2 * second_[k] + 3 * s * third_[k]);
  return direction;
}

void Cubic::carry(const orbit::Resampler& resampler) {
  if (second_.empty()) return;
  second_ = resampler.carry(second_);
  third_ = resampler.carry(third_);
}

}  // namespace graze::continuation
