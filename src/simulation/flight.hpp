#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "orbit/mesh/segment.hpp"
#include "simulation/controls.hpp"
#include "simulation/state_space.hpp"

namespace graze::simulation {

/// Why a motion cannot be followed further.
enum class Trouble : std::uint8_t {
  none,
  escaped,
  sticking,   ///< Both vector fields push it against an exact switching surface.
  stiff,      ///< It takes too many steps.
  undefined,  ///< No step is short enough, as where the equations have no value.
};

/// A motion under way. It is integrated in legs, each up to the phase `stop`.
struct Flight {
  double value = 0;  ///< Of the varied parameter.
  State state;       ///< The model's states, perhaps followed by a variation.
  double phase = 0;
  double stop = kTurn;

  /// Sticking then ends no flight, but is passed roughly, in short steps across the surface.
  bool may_stick = false;
  bool has_stuck = false;
  Trouble trouble = Trouble::none;
  std::int64_t steps = 0;

  double first_size = 0;  ///< In natural sizes. The integrator sets it, and judges an escape by it.
  Extent extent = {};     ///< Over the last leg. It sets the scale of the errors in the next.
  /// Reset it after a change of the state or of the parameter, to have it chosen anew.
  std::optional<orbit::Mode> mode = {};
  double step = kIntegrator.first_step;
  double step_in_last_mode = kIntegrator.first_step;

  struct Step {
    double phase;  ///< At its end.
    bool crosses;
  };
  std::vector<Step>* log = nullptr;
};

}  // namespace graze::simulation
