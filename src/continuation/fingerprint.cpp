#include "continuation/fingerprint.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/newton/metric.hpp"
#include "expression/vector_math.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::continuation {

std::vector<double> features_of(const orbit::Orbit& orbit, int model_states) {
  std::vector<double> sines = orbit::node_phases(orbit);
  std::vector<double> cosines(sines.size());
  const int count = static_cast<int>(sines.size());
  model::apply_function(model::Op::cos, sines.data(), cosines.data(), count);
  model::apply_function(model::Op::sin, sines.data(), sines.data(), count);

  const Metric metric(orbit, model_states, 0);
  std::vector<double> features;
  for (int c = 0; c < model_states; ++c) {
    const double* field = orbit::field_of(orbit, c);
    features.push_back(std::sqrt(metric.mean(field, field)));
    features.push_back(metric.mean(field, cosines.data()));
    features.push_back(metric.mean(field, sines.data()));
  }
  return features;
}

double distance_to_chord(const Fingerprint& point, const Fingerprint& a, const Fingerprint& b) {
  double offset_squared = 0;
  double chord_squared = 0;
  double product = 0;
  const auto add = [&](double offset, double chord) {
    offset_squared += offset * offset;
    chord_squared += chord * chord;
    product += offset * chord;
  };
  for (std::size_t k = 0; k < point.coordinates.size(); ++k) {
    add(point.coordinates[k] - a.coordinates[k], b.coordinates[k] - a.coordinates[k]);
  }

  const std::size_t count = point.features.size();
  const auto size_of = [&](std::size_t k) {
    return std::max({point.features[k], a.features[k], b.features[k]});
  };
  double floor = 1e-100;  // A state far smaller than the others is rounding error.
  for (std::size_t k = 0; k < count; k += 3) floor = std::max(floor, 1e-9 * size_of(k));
  for (std::size_t k = 0; k < count; ++k) {
    const double size = std::max(size_of(k - k % 3), floor) * std::sqrt(count / 3.0);
    add((point.features[k] - a.features[k]) / size, (b.features[k] - a.features[k]) / size);
  }
  const double along = chord_squared > 0 ? std::clamp(product / chord_squared, 0.0, 1.0) : 0;
  return std::sqrt(std::max(0.0, offset_squared - along * (2 * product - along * chord_squared)));
}

bool is_same_point(const Fingerprint& a, const Fingerprint& b) {
  constexpr double kIndistinguishable = 2e-6;
  return distance_to_chord(a, b, b) < kIndistinguishable;
}

}  // namespace graze::continuation
