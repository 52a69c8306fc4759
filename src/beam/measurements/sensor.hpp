#pragma once

#include <algorithm>
#include <cmath>

#include "beam/theory/parameters.hpp"
#include "beam/theory/readout.hpp"
#include "experiment/apparatus.hpp"

namespace graze::beam {

/// The paper's measurements: Omega, and the forcing I_l and response a_l as the sensor sees them.
/// The beam grazes the stops at an amplitude of 1, and at a_l = 1.
class Sensor : public experiment::Apparatus {
 public:
  explicit Sensor(const model::Model& beam, const std::optional<Rig>& rig = {})
      : at_(beam), readout_(rig) {}

  [[nodiscard]] int frequency_parameter() const override { return at_.frequency; }
  [[nodiscard]] int forcing_parameter() const override { return at_.forcing; }
  [[nodiscard]] double forcing_value(double measured,
                                     std::span<const double> parameters) const override {
    return measured * parameters[at_.sensor_ratio];
  }
  [[nodiscard]] double response(double amplitude,
                                std::span<const double> parameters) const override {
    return readout_.sensor_amplitude(amplitude, parameters[at_.sensor_ratio]);
  }

  [[nodiscard]] bool is_upper(double amplitude) const override { return amplitude > 1; }
  [[nodiscard]] bool is_sensitive(double response) const override {
    constexpr double kNearGrazing = 0.1;
    return std::abs(response - 1) <= kNearGrazing;
  }

  /// The isola is the impacting tip of the resonance, cut off at the grazing amplitude. So it is
  /// sought only where the main branch gets little beyond the stops, and a point lies about as high
  /// or higher. The two join near I = 2 xi, where the linear resonance reaches the stops.
  [[nodiscard]] std::optional<double> isola_merger(
      double response, double peak, std::span<const double> parameters) const override {
    if (!(peak < 2 && response > 0.9 * std::max(peak, 1.0))) return std::nullopt;
    return 2 * std::max(parameters[at_.forcing], 4 * parameters[at_.damping]);
  }

 private:
  BeamParameters at_;
  Readout readout_;
};

}  // namespace graze::beam
