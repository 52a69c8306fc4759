// From the model's variables to what the instruments of a rig show.
#pragma once

#include <optional>

#include "beam/theory/rig.hpp"
#include "beam/theory/shapes.hpp"

namespace graze::beam {

inline constexpr double kMillimetres = 1000;  ///< In a metre.

/// What 1 stands for in the model. Measured values go before the theory's.
struct Units {
  double hertz = 0;       ///< Omega = 1
  double grazing_mm = 0;  ///< x = 1: Delta, at the mass.
  double forcing_mm = 0;  ///< I = 1, as an amplitude of the clamp.
};

Units units_of(const Rig& rig);

class Readout {
 public:
  /// Without a rig there are no units, and the beam bends as that of the paper does.
  explicit Readout(const std::optional<Rig>& rig = {});

  /// a_l: the amplitude at the sensor, in units of its grazing value, of an orbit with this
  /// amplitude at the mass.
  [[nodiscard]] double sensor_amplitude(double amplitude, double sensor_ratio) const;
  [[nodiscard]] const std::optional<Units>& units() const { return units_; }

 private:
  Shapes shapes_;
  std::optional<Units> units_;
};

}  // namespace graze::beam
