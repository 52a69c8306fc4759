#include "beam/theory/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace graze::beam {
namespace {

double influence(double z, double load) {
  const double inner = std::min(z, load);
  return inner * inner * (3 * std::max(z, load) - inner) / 2;
}

/// The inverse of the free shape: a cubic's root up to the mass, and a straight line beyond it.
double position_of(double deflection) {
  if (deflection >= 1) return (2 * deflection + 1) / 3;
  return 1 + 2 * std::cos((std::acos(1 - deflection) - 2 * std::numbers::pi) / 3);
}

}  // namespace

Shapes::Shapes(double stop)
    : stop_(stop),
      reaction_(influence(stop, 1) / influence(stop, stop)),
      compliance_(1 - reaction_ * influence(1, stop)) {}

double Shapes::free(double z) { return influence(z, 1); }

double Shapes::contact(double z) const {
  return (influence(z, 1) - reaction_ * influence(z, stop_)) / compliance_;
}

double Shapes::alpha() const { return 1 / compliance_ - 1; }

double Shapes::contact_gain(double sensor_ratio) const {
  return contact(position_of(sensor_ratio)) / sensor_ratio;
}

double stop_for_alpha(double alpha) {
  // The root in (0, 1) of  s (3 - s)^2 / 4 = alpha / (1 + alpha).  With s = 4 sin^2(u), the left
  // side is sin^2(3u).
  const double sine = std::sin(std::atan(std::sqrt(alpha)) / 3);
  return 4 * sine * sine;
}

}  // namespace graze::beam
