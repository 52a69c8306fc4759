// The one-mode model of a rig:  m a'' + c a' + k a + d v0'' = 0,  with a the mass's displacement
// relative to the clamp. docs/model.md derives it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "beam/theory/rig.hpp"
#include "beam/theory/shapes.hpp"

namespace graze::beam {

/// m, k and d for one shape.
struct Terms {
  double mass = 0;
  double stiffness = 0;
  double forcing = 0;

  /// Rayleigh's estimate, in hertz.
  [[nodiscard]] double frequency() const;
};

/// What follows from the rig's dimensions alone, with no measured value.
struct Theory {
  Terms free;
  Terms contact;
  Terms tip_loaded;            ///< For the static shape under a load at the tip.
  double first_frequency = 0;  ///< Converged, in hertz.
  double second_frequency = 0;
  std::optional<double> xi;  ///< If the rig gives its damping.
  double alpha = 0;
  double beta = 0;
  double nu = 0;
  double forcing_ratio = 0;  ///< d / m
  double grazing_ratio = 0;  ///< Delta / gap: the mass's displacement over that at the stop.
  double sensor_ratio = 0;
  double contact_gain = 0;
};

inline Shapes shapes_of(const Rig& rig) { return Shapes(rig.stop_position / rig.mass_position); }

Theory theory_of(const Rig& rig);

struct ShapeSample {
  double z_mm = 0;
  double free = 0;
  double contact = 0;
};

/// The static shapes at the ends of equal intervals, and at the stop, the mass and the sensor.
std::vector<ShapeSample> sample_shapes(const Rig& rig, int intervals);

/// A sentence for each assumption of the one-mode model that this rig strains.
std::vector<std::string> warnings(const Rig& rig);

/// A row of the table of theory against measurement.
struct Quantity {
  std::string name;
  std::string unit;
  std::string meaning;
  std::optional<double> theory;
  std::optional<double> measured = {};

  /// The value that a study uses.
  [[nodiscard]] std::optional<double> used() const { return measured ? measured : theory; }
};

/// Those that stand for a parameter of the model have its name.
std::vector<Quantity> quantities(const Rig& rig);

}  // namespace graze::beam
