// The static shapes of a cantilever loaded at its mass, free and resting on a stop.
//
// Positions are in units of the mass's. A unit force at a bends the beam by
//
//     G(z, a) = z^2 (3a - z) / 2   for z <= a,        G(z, a) = G(a, z),
//
// in units that make G(1, 1) = 1. The free shape is G(z, 1). A stop at s adds the reaction that
// holds the beam still there, so further load bends it by  G(z, 1) - G(z, s) G(s, 1) / G(s, s).
#pragma once

namespace graze::beam {

class Shapes {
 public:
  /// `stop` is positive and not 1.
  explicit Shapes(double stop);

  /// Both shapes are 1 at the mass.
  [[nodiscard]] static double free(double z);
  [[nodiscard]] double contact(double z) const;

  /// The relative gain in stiffness at the mass when the beam meets the stop.
  [[nodiscard]] double alpha() const;
  /// The contact shape over the free one, at the place where the free one is `sensor_ratio`.
  [[nodiscard]] double contact_gain(double sensor_ratio) const;

 private:
  double stop_;
  double reaction_;    ///< Of the stop, to a unit force at the mass.
  double compliance_;  ///< At the mass, in contact.
};

/// The position between clamp and mass at which a stop gives this positive `alpha`.
double stop_for_alpha(double alpha);

}  // namespace graze::beam
