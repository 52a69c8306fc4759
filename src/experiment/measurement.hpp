#pragma once

namespace graze::experiment {

/// A measured steady response, in the scaled units of its Apparatus.
struct Measurement {
  double frequency = 0;
  double forcing = 0;
  double response = 0;

  bool operator==(const Measurement&) const = default;
};

}  // namespace graze::experiment
