#include "continuation/fingerprint.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/controls.hpp"

namespace graze::continuation {

namespace {

// From the orbit times `sign`.
double signed_distance(const Fingerprint& point, double sign, const Fingerprint& a,
                       const Fingerprint& b) {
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
  for (std::size_t k = 0; k < count; ++k) {
    const double size = size_of(k - k % 3) * std::sqrt(count / 3.0);
    const double own = (k % 3 == 0 ? 1 : sign) * point.features[k];
    if (size > 0) add((own - a.features[k]) / size, (b.features[k] - a.features[k]) / size);
  }
  return distance_to_segment(offset_squared, product, chord_squared);
}

}  // namespace

double distance_to_segment(double offset_squared, double product, double chord_squared) {
  const double along = chord_squared > 0 ? std::clamp(product / chord_squared, 0.0, 1.0) : 0;
  return std::sqrt(std::max(0.0, offset_squared - along * (2 * product - along * chord_squared)));
}

double distance_to_chord(const Fingerprint& point, const Fingerprint& a, const Fingerprint& b) {
  return std::min(signed_distance(point, 1, a, b), signed_distance(point, -1, a, b));
}

bool is_same_point(const Fingerprint& a, const Fingerprint& b) {
  return distance_to_chord(a, b, b) < kIdentity.same_point;
}

}  // namespace graze::continuation
