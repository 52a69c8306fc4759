// The smoothed beam by Runge-Kutta time integration. It shares no code with the product, so it can
// stand in for an experiment.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace graze::simulation {

struct Beam {
  double xi = 0.03;
  double beta = 0.885;
  double alpha = 5.9;
  double nu = 1;
  double p = 100;
  double sensor_ratio = 1.26;
  double contact_gain = 1.183995;
};

/// Keeps its motion from one setting of the shaker to the next, so a sweep shows hysteresis.
class SimulatedRig {
 public:
  explicit SimulatedRig(const Beam& beam) : beam_(beam) {
    for (int i = 0; i <= 2 * kSteps; ++i)
      cosines_.push_back(std::cos(std::numbers::pi * i / kSteps));
  }

  /// a_l, once the transient has died at this Omega and I_l, or after so many periods.
  double settle(double omega, double forcing, int periods = 1000) {
    double peak = 0;
    for (int period = 0; period < periods; ++period) {
      const State before = state_;
      peak = run_period(omega, forcing * beam_.sensor_ratio * omega * omega);
      if (std::hypot(state_[0] - before[0], state_[1] - before[1]) < 1e-7) break;
    }
    return peak > 1 ? 1 + beam_.contact_gain * (peak - 1) : peak;
  }

 private:
  using State = std::array<double, 2>;
  static constexpr int kSteps = 3000;  // In a period: a few within the switch at top speed.

  [[nodiscard]] State rate(const State& state, double force) const {
    const auto [x, v] = state;
    const double free = force - x - 2 * beam_.xi * v;
    const double beyond = (std::abs(x) - 1) * beam_.p;
    if (beyond < -15) return {v, free};
    // tanh(100 x) is the sign of x wherever the contact has any weight.
    const double contact = (1 + beam_.nu) * force - (1 + beam_.alpha) * x -
                           2 * beam_.xi * (1 + beam_.beta) * v + std::copysign(beam_.alpha, x);
    const double weight = beyond > 20 ? 0 : 1 / (1 + std::pow(x * x, beam_.p));
    return {v, weight * free + (1 - weight) * contact};
  }

  double run_period(double omega, double force) {
    const double h = 2 * std::numbers::pi / omega / kSteps;
    const auto ahead = [&](const State& slope, double time) {
      return State{state_[0] + time * slope[0], state_[1] + time * slope[1]};
    };
    double peak = 0;
    for (std::size_t i = 0; i + 2 < cosines_.size(); i += 2) {
      const State k1 = rate(state_, force * cosines_[i]);
      const State k2 = rate(ahead(k1, h / 2), force * cosines_[i + 1]);
      const State k3 = rate(ahead(k2, h / 2), force * cosines_[i + 1]);
      const State k4 = rate(ahead(k3, h), force * cosines_[i + 2]);
      state_ =
          ahead({k1[0] + 2 * (k2[0] + k3[0]) + k4[0], k1[1] + 2 * (k2[1] + k3[1]) + k4[1]}, h / 6);
      peak = std::max(peak, std::abs(state_[0]));
    }
    return peak;
  }

  Beam beam_;
  std::vector<double> cosines_;  // At every half step.
  State state_ = {0, 0};
};

}  // namespace graze::simulation
