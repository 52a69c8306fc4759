#pragma once

#include "beam/theory/rig.hpp"

namespace graze::beam {

/// The dimensions that the paper gives, with no measured value.
inline Rig paper_rig() {
  Rig rig;
  rig.length = 0.161;
  rig.youngs_modulus = 2e11;
  rig.second_moment = 2.08e-12;
  rig.area = 2.5e-5;
  rig.density = 8000;
  rig.mass = 0.2116;
  rig.mass_position = 0.1275;
  rig.stop_position = 0.071;
  rig.gap = 1e-3;
  rig.sensor_position = 0.1496;
  return rig;
}

}  // namespace graze::beam
