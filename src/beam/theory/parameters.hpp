#pragma once

#include "model/model.hpp"

namespace graze::beam {

inline bool is_beam(const model::Model& model) { return model.name == "impacting_beam"; }

/// Where the parameters that a comparison needs by name stand among the beam's.
struct BeamParameters {
  explicit BeamParameters(const model::Model& beam)
      : frequency(beam.find_parameter("Omega").value()),
        forcing(beam.find_parameter("I").value()),
        damping(beam.find_parameter("xi").value()),
        sensor_ratio(beam.find_parameter("sensor_ratio").value()) {}

  int frequency;
  int forcing;
  int damping;
  int sensor_ratio;
};

}  // namespace graze::beam
