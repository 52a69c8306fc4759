#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "orbit/mesh/segment.hpp"
#include "simulation/controls.hpp"
#include "simulation/state_space.hpp"

namespace graze::simulation {

/// Why a motion cannot be followed further.
enum class Trouble : std::uint8_t {
  none,
  escaped,
  ambiguous,  ///< The model's law does not say how it goes on.
  closing,    ///< An impact has left its gap closing.
  in_wall,    ///< It is within a wall.
  stiff,      ///< It takes too many steps.
  undefined,  ///< No step is short enough, as where the equations have no value.
};

/// Whether it is a fault of the model's law, rather than of the integrator.
inline bool is_lawless(Trouble trouble) {
  return trouble == Trouble::ambiguous || trouble == Trouble::closing ||
         trouble == Trouble::in_wall;
}

/// What a user is told, with what to try.
std::string_view reason_for(Trouble trouble);

/// A motion under way. It is integrated in legs, each up to the phase `stop`.
struct Flight {
  double value = 0;  ///< Of the varied parameter.
  State state;       ///< The model's states, perhaps followed by a variation.
  double phase = 0;
  double stop = kTurn;

  bool has_chattered = false;  ///< Ever gentler impacts have brought it to rest on a wall.
  Trouble trouble = Trouble::none;
  std::int64_t steps = 0;

  double first_size = 0;  ///< In natural sizes. The integrator sets it, and judges an escape by it.
  Extent extent = {};     ///< Over the last leg. It sets the scale of the errors in the next.
  /// Reset it after a change of the state or of the parameter, to have it chosen anew.
  std::optional<orbit::Mode> mode = {};
  /// How far each of Flow's guards may pass zero before that is an event. Empty if none may.
  std::vector<double> slack = {};
  double step = kIntegrator.first_step;
  double step_in_last_mode = kIntegrator.first_step;

  /// Implicit steps are kept short enough to follow an unstable mode, where one has been seen.
  struct Growth {
    orbit::Mode mode = {};
    double rate = 0;    ///< The size of its eigenvalue.
    int unwatched = 0;  ///< Steps since the last search for one.
  };
  Growth growth = {};

  struct Step {
    double phase;  ///< At its end.
    /// If it ends at an event, that and how the motion goes on.
    orbit::SegmentEvent event = {};
    orbit::Mode mode = {};
    State state = {};
    std::vector<double> slack = {};
  };
  std::vector<Step>* log = nullptr;
};

}  // namespace graze::simulation
