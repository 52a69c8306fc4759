#pragma once

namespace graze::experiment {

/// A measured steady response, in the model's units.
struct Measurement {
  double frequency = 0;  ///< Omega
  double forcing = 0;    ///< I_l
  double response = 0;   ///< a_l

  bool operator==(const Measurement&) const = default;
};

}  // namespace graze::experiment
