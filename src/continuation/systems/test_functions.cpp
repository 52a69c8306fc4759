#include "continuation/systems/test_functions.hpp"

#include <algorithm>
#include <cmath>

namespace graze::continuation {
namespace {

double modulus(std::complex<double> z) {
  const double square = std::norm(z);
  return square < 1e300 ? std::sqrt(square) : std::abs(z);
}

// The product of many factors would be too small or too large to judge. This keeps its sign, and
// the size of its two smallest factors, each made at most about 4.
class SignedProduct {
 public:
  void multiply(std::complex<double> z, double root) {
    const double size = modulus(z);
    if (z.imag() == 0 && z.real() < root) sign_ = -sign_;
    double factor = std::isfinite(size) ? modulus(z - root) / std::max(1.0, size / 4) : 4;
    if (factor < least_) std::swap(factor, least_);
    next_ = std::min(next_, factor);
  }
  [[nodiscard]] double value() const {
    return sign_ * (std::isinf(least_) ? 1 : least_) * (std::isinf(next_) ? 1 : next_);
  }

 private:
  double sign_ = 1;
  double least_ = model::kInfinity;
  double next_ = model::kInfinity;
};

}  // namespace

Tests multiplier_tests(const orbit::Multipliers& all) {
  SignedProduct plus;
  SignedProduct minus;
  SignedProduct pairs;
  double collision = 4;
  for (std::size_t i = 0; i < all.size(); ++i) {
    plus.multiply(all[i], 1);
    minus.multiply(all[i], -1);
    // The other pairs come in conjugates, which cannot change the sign.
    if (all[i].imag() > 0) pairs.multiply(std::norm(all[i]), 1);
    for (std::size_t j = 0; j < i && all[i].imag() > 0; ++j) {
      if (all[j].imag() > 0)
        collision = std::min(collision, std::norm(all[i] * std::conj(all[j]) - 1.0));
    }
    for (std::size_t j = 0; j < i && all[i].imag() == 0; ++j) {
      if (all[j].imag() == 0) pairs.multiply(all[i].real() * all[j].real(), 1);
    }
  }
  return {0, plus.value(), minus.value(), pairs.value(),
          all.size() > 3 ? pairs.value() * collision : 1};
}

int unstable_count(const orbit::Multipliers& multipliers) {
  return static_cast<int>(std::count_if(multipliers.begin(), multipliers.end(),
                                        [](auto z) { return !(excess_modulus(z) < 0); }));
}

int gone_inside(const orbit::Multipliers& multipliers, const orbit::Multipliers& others) {
  return static_cast<int>(std::ranges::count_if(multipliers, [&](auto z) {
    if (!(modulus(z) > 1 + kEvent.on_unit_circle && modulus(z) < kEvent.tracked)) return false;
    return modulus(std::ranges::min(others, {}, [&](auto other) { return std::norm(other - z); })) <
           1;
  }));
}

bool have_same_multipliers(const orbit::Multipliers& a, const orbit::Multipliers& b) {
  return std::all_of(a.begin(), a.end(), [&](auto mine) {
    return std::any_of(b.begin(), b.end(), [&](auto theirs) {
      return std::abs(mine - theirs) <=
             kIdentity.same_multiplier * std::max(std::abs(mine), kIdentity.dead_multiplier);
    });
  });
}

double torus_angle(const orbit::Multipliers& multipliers) {
  double angle = 0;
  double nearest = kEvent.on_unit_circle;
  for (const auto z : multipliers) {
    const double distance = std::abs(std::norm(z) - 1);
    if (z.imag() <= kEvent.real || distance >= nearest) continue;
    nearest = distance;
    angle = std::arg(z);
  }
  return angle;
}

double hiding_risk(double a, double b, double bulge) {
  const double both = std::abs(a) + std::abs(b);
  const double room = (a > 0) == (b > 0) ? both + 2 * std::sqrt(a * b) : both;
  return std::abs(bulge) / (room + 10 * kEvent.test_noise);
}

bool is_beside_junction(const orbit::Multipliers& point, const orbit::Multipliers& junction) {
  const auto is_near_one = [](auto z) { return std::abs(z - 1.0) < kTransition.near_one; };
  const auto others_outside = [&](const orbit::Multipliers& all) {
    return std::ranges::count_if(
        all, [&](auto z) { return !is_near_one(z) && std::abs(z) > 1 + kEvent.real; });
  };
  return std::ranges::any_of(point, is_near_one) &&
         others_outside(point) == others_outside(junction);
}

}  // namespace graze::continuation
