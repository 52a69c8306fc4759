// A cantilever with a point mass between two stops, shaken at its clamp. All in SI units, with
// positions measured from the clamp.
#pragma once

#include <optional>

namespace graze::beam {

/// Values found on the rig itself. Each takes the place of the theory's.
struct Measured {
  std::optional<double> frequency;  ///< Of free vibration, in hertz.
  std::optional<double> xi;
  std::optional<double> alpha;
  std::optional<double> beta;
  std::optional<double> nu;
  std::optional<double> gap;
  std::optional<double> forcing_ratio;  ///< d / m
};

struct Rig {
  double length = 0;
  double youngs_modulus = 0;
  double second_moment = 0;  ///< Of the cross-section's area.
  double area = 0;
  double density = 0;
  std::optional<double> damping;  ///< mu, in the term mu u_zzzzt.
  double mass = 0;
  double mass_position = 0;
  double stop_position = 0;  ///< Not that of the mass.
  double gap = 0;            ///< Between the beam at rest and either stop.
  double sensor_position = 0;
  Measured measured;

  [[nodiscard]] double rigidity() const { return youngs_modulus * second_moment; }
  [[nodiscard]] double mass_per_length() const { return density * area; }
};

}  // namespace graze::beam
