// The families' equations, dimensionless, with the forcing phase as time.
#pragma once

#include "jet.hpp"
#include "model.hpp"

namespace judge {

// For each surface of an exact model, whether the contact's equations hold.
using Contacts = std::array<bool, kMaxSurfaces>;

template <int Width>
class Field {
 public:
  using Real = Jet<Width>;
  using State = std::array<Real, kMaxStates>;

  // The last direction of the jets is that of the parameter `free`.
  Field(const Model& model, Parameter free)
      : equations_(model.equations),
        states_(model.states),
        site_(static_cast<int>(model.value[kSite])),
        exact_(model.exact()),
        sharpness_(std::pow(10, model.value[kLog10P])) {
    for (int i = 0; i < kParameters; ++i) p_[i] = Real::constant(model.value[i]);
    if (Width > 1) p_[free].part[Width - 1] = 1;
    time_per_phase_ = inverse(p_[kOmega]);
    per_gap_ = inverse(p_[kGap]);
    force_ = p_[kDrive] * (p_[kForce] + p_[kShaking] * p_[kOmega] * p_[kOmega]);
  }

  int states() const { return states_; }
  const Real& gap() const { return p_[kGap]; }

  void rates(double phase, const State& y, Contacts contacts, State& rate) const {
    accelerate(std::cos(phase), y, contacts, rate);
    for (int i = 0; i < states_; i += 2) {
      rate[i] = time_per_phase_ * y[i + 1];
      rate[i + 1] = time_per_phase_ * rate[i + 1];
    }
  }

 private:
  // Sets the odd entries of `a` to the masses' accelerations.
  void accelerate(double wave, const State& y, Contacts contacts, State& a) const {
    const Real force = wave * force_;
    const Real &x = y[0], &v = y[1];
    switch (equations_) {
      case Equations::one_stop:
        a[1] = force - linear(x, v) - stop(x, v, contacts[0]);
        break;
      case Equations::two_stops:
        a[1] = force + p_[kLoad] - linear(x, v) - stop(x, v, contacts[0]) +
               stop(-x, -v, contacts[1], p_[kGapRatio].value());
        break;
      case Equations::hertz:
        a[1] = force + p_[kLoad] - linear(x, v) - hertz(x, contacts[0]);
        break;
      case Equations::duffing:
        a[1] = force - linear(x, v) - cubic(x) - wave * p_[kDrive] * p_[kPumping] * x;
        break;
      case Equations::self_excited:
        a[1] = force - p_[kStiffness] * x +
               p_[kExcitation] * (1.0 + -(p_[kVanDerPol] * x * x + p_[kRayleigh] * v * v)) * v;
        break;
      case Equations::twins:
        for (int i : {0, 2}) {
          a[i + 1] = force - linear(y[i], y[i + 1]) - nonlinear(y[i], y[i + 1], contacts[i / 2]) -
                     p_[kCoupling] * (y[i] - y[2 - i]);
        }
        break;
      case Equations::chain:
        chain(force, y, contacts[0], a);
        break;
      case Equations::beam:
        a[1] = beam(force, x, v, contacts);
        break;
      default:  // contacts.cpp has the rest.
        break;
    }
  }

  Real linear(const Real& x, const Real& v) const { return p_[kDamping] * v + p_[kStiffness] * x; }
  Real cubic(const Real& x) const { return p_[kCubic] * x * x * x; }
  Real nonlinear(const Real& x, const Real& v, bool contact) const {
    return p_[kStopStiffness].value() != 0 ? stop(x, v, contact) : cubic(x);
  }

  Real step(const Real& depth, bool contact) const {
    return exact_ ? Real::constant(contact ? 1 : 0) : logistic(sharpness_ * depth);
  }

  // A spring and a dashpot at x = reach * gap.
  Real stop(const Real& x, const Real& v, bool contact, double reach = 1) const {
    const Real depth = -reach + x * per_gap_;
    const Real weight = step(depth, contact);
    if (weight.value() == 0) return weight;
    return weight * (p_[kStopStiffness] * p_[kGap] * depth + p_[kStopDamping] * v);
  }

  Real hertz(const Real& x, bool contact) const {
    const Real depth = -1.0 + x * per_gap_;
    return p_[kStopStiffness] * p_[kGap] * three_halves(depth * step(depth, contact));
  }

  // A spring joins the first mass to the ground and each other to the one before. The last is free.
  void chain(const Real& force, const State& y, bool contact, State& a) const {
    for (int i = 0; i < states_; i += 2) {
      Real stretch = i == 0 ? y[0] : y[i] - y[i - 2];
      if (i + 2 < states_) stretch = stretch - (y[i + 2] - y[i]);
      Real sum = -linear(stretch, y[i + 1]);
      if (i == 2 * site_) sum = sum - nonlinear(y[i], y[i + 1], contact);
      a[i + 1] = i == 0 ? sum + force : (1 / p_[kMass2 + i / 2 - 1].value()) * sum;
    }
  }

  Real beam(const Real& force, const Real& x, const Real& v, Contacts contacts) const {
    const Real damping = 2.0 * p_[kXi] * v;
    const Real free = force - damping - x;
    if (exact_ ? !contacts[0] && !contacts[1] : x.value() == 0) return free;
    const Real weight = exact_ ? Real::constant(1) : logistic(sharpness_ * log(x * x));
    if (weight.value() == 0) return free;
    const Real sign = exact_ ? Real::constant(contacts[0] ? 1 : -1) : tanh(p_[kSignSharpness] * x);
    return free + weight * (p_[kNu] * force - p_[kBeta] * damping + p_[kAlpha] * (sign - x));
  }

  Equations equations_;
  int states_, site_;
  bool exact_;
  double sharpness_;
  std::array<Real, kParameters> p_;
  Real time_per_phase_, per_gap_, force_;
};

}  // namespace judge
