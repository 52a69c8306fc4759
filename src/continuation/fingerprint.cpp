#include "continuation/fingerprint.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/controls.hpp"

namespace graze::continuation {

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
  for (std::size_t k = 0; k < count; k += 3)
    floor = std::max(floor, kIdentity.negligible_state * size_of(k));
  for (std::size_t k = 0; k < count; ++k) {
    const double size = std::max(size_of(k - k % 3), floor) * std::sqrt(count / 3.0);
    add((point.features[k] - a.features[k]) / size, (b.features[k] - a.features[k]) / size);
  }
  const double along = chord_squared > 0 ? std::clamp(product / chord_squared, 0.0, 1.0) : 0;
  return std::sqrt(std::max(0.0, offset_squared - along * (2 * product - along * chord_squared)));
}

bool is_same_point(const Fingerprint& a, const Fingerprint& b) {
  return distance_to_chord(a, b, b) < kIdentity.same_point;
}

}  // namespace graze::continuation
