// A stand-in for an experiment, by time integration. It shares no code with the product.
#pragma once

#include <algorithm>
#include <cmath>

#include "support/beam_truth.hpp"

namespace graze::support {

/// Keeps its motion from one setting of the shaker to the next, so a sweep shows hysteresis.
class SimulatedRig {
 public:
  explicit SimulatedRig(const Beam& beam) : beam_(beam) {}

  /// a_l, once the transient has died at this Omega and I_l, or after so many periods.
  double settle(double omega, double forcing, int periods = 1000) {
    beam_.omega = omega;
    beam_.forcing = forcing * kSensorRatio;
    double peak = 0;
    for (int period = 0; period < periods; ++period) {
      const State before = state_;
      peak = 0;
      state_ = beam_.integrate(state_, 0, beam_.period(), kSteps,
                               [&](const State& x) { peak = std::max(peak, std::abs(x[0])); });
      if (std::hypot(state_[0] - before[0], state_[1] - before[1]) < 1e-7) break;
    }
    return peak > 1 ? 1 + kContactGain * (peak - 1) : peak;
  }

 private:
  static constexpr int kSteps = 3000;  // In a period: a few within the switch at top speed.
  static constexpr double kSensorRatio = 1.26;
  static constexpr double kContactGain = 1.183995;

  Beam beam_;
  State state_ = {0, 0};
};

}  // namespace graze::support
