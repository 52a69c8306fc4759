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

  GRAZE_ON_PATH(fit, unit, from.tangent.data(), to.tangent.data());
}

orbit::Orbit Cubic::orbit_at(const Solution& base, double s, const std::vector<int>& free) const {
  orbit::Orbit moved = base.orbit;
  const std::array powers = {s, s * s, s * s * s};
  const std::size_t nodes = moved.values.size();
  GRAZE_ON_PATH(add_terms, base.tangent.data(), powers, 0, nodes, moved.values.data());
  Vector border(moved.starts.size() + free.size());
  GRAZE_ON_PATH(add_terms, base.tangent.data(), powers, nodes, border.size(), border.data());
  const double* change = border.data();
  for (double& start : moved.starts) start += *change++;
  for (const int index : free) moved.parameters[index] += *change++;
  return moved;
}

Vector Cubic::direction_at(const Solution& base, double s) const {
  Vector direction(base.tangent.size());
  GRAZE_ON_PATH(add_terms, base.tangent.data(), {1, 2 * s, 3 * s * s}, 0, direction.size(),
                direction.data());
  return direction;
}

void Cubic::carry(const orbit::Resampler& resampler) {
  if (second_.empty()) return;
  second_ = resampler.carry(second_);
  third_ = resampler.carry(third_);
}

}  // namespace graze::continuation
