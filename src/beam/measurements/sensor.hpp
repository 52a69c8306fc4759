#pragma once

#include <algorithm>
#include <cmath>

#include "beam/theory/parameters.hpp"
#include "beam/theory/readout.hpp"
#include "experiment/matching/apparatus.hpp"

namespace graze::beam {

/// About the proportions in which the beam's response diagram is drawn.
inline constexpr double kDefaultFrequencyWeight = 5;

/// The paper's measurements: Omega, and the forcing I_l and response a_l as the sensor sees them.
/// The beam grazes the stops at an amplitude of 1, and at a_l = 1.
class Sensor : public experiment::Apparatus {
 public:
  explicit Sensor(const model::Model& beam, const std::optional<Rig>& rig = {})
      : Apparatus({"Omega",
                   {{"I_l", BeamParameters(beam).forcing, BeamParameters(beam).sensor_ratio}},
                   {{"a_l"}}}),
        at_(beam),
        readout_(rig) {}

  /// These quantities are scaled already, so the data has no say.
  [[nodiscard]] experiment::Space space(std::span<const experiment::Measurement> /*points*/,
                                        const study::Window& /*window*/,
                                        double weight) const override {
    return {{weight, 1}, {0, 0}, {model::kInfinity}, 1 / kDefaultFrequencyWeight};
  }

  /// The 1:1 response alone. `isola_loci` stands in for a search.
  [[nodiscard]] study::Study study_to_match(study::Study study) const override {
    study.loci.reset();
    study.switch_depth = 0;
    study.period_multiple = 1;
    study.all_periods = false;
    study.attractors = study::SearchLevel::none;
    return study;
  }

  [[nodiscard]] std::vector<double> responses(std::span<const double> outputs,
                                              std::span<const double> parameters) const override {
    return {readout_.sensor_amplitude(outputs[orbit::kAmplitude], parameters[at_.sensor_ratio])};
  }

  [[nodiscard]] experiment::Branch stable_branch(std::span<const double> outputs) const override {
    return outputs[orbit::kAmplitude] > 1 ? experiment::Branch::upper : experiment::Branch::lower;
  }

  [[nodiscard]] bool is_sensitive(const experiment::Measurement& point) const override {
    constexpr double kNearGrazing = 0.1;
    return std::abs(point.responses[0] - 1) <= kNearGrazing;
  }

  /// Points in free flight fit long before the impacting ones, and would make those look like
  /// outliers if they shared a noise scale.
  [[nodiscard]] int noise_group(const experiment::Measurement& point) const override {
    return point.responses[0] > 1 ? 1 : 0;
  }

  /// Its standard errors are the plain sandwich estimate.
  [[nodiscard]] bool wants_jackknife() const override { return false; }

  /// The isola is the impacting tip of the resonance, cut off at the grazing amplitude. So it is
  /// sought only where the main branch gets little beyond the stops, and a point lies about as high
  /// or higher. The two join near I = 2 xi, where the linear resonance reaches the stops.
  [[nodiscard]] std::optional<study::Window> isola_loci(
      double response, double peak, std::span<const double> parameters) const override {
    if (!(peak < 2 && response > 0.9 * std::max(peak, 1.0))) return std::nullopt;
    const double forcing = parameters[at_.forcing];
    return study::Window{at_.forcing, forcing, 2 * std::max(forcing, 4 * parameters[at_.damping])};
  }

 private:
  BeamParameters at_;
  Readout readout_;
};

}  // namespace graze::beam
