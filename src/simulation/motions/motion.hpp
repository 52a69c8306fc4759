#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "simulation/state_space.hpp"

namespace graze::simulation {

/// Results store these numbers.
enum class MotionKind : std::uint8_t { periodic, quasiperiodic, chaotic, unbounded };
inline constexpr std::array<std::string_view, 4> kMotionKindNames = {"periodic", "quasiperiodic",
                                                                     "chaotic", "unbounded"};
inline std::string_view name(MotionKind kind) { return kMotionKindNames.at(std::size_t(kind)); }

/// What starts end on. A number that does not apply is NaN.
struct Motion {
  MotionKind kind = MotionKind::periodic;
  /// Its states at the phase 0: one for each forcing period of a periodic motion, and otherwise
  /// one.
  States points = {};
  int periods = -1;  ///< -1 if it was not seen to repeat.
  /// For each state, the turns that it makes in those periods, or else the sense in which it
  /// drifts.
  std::vector<int> turns = {};
  Extent extent = {};
  double lyapunov = NAN;  ///< The largest exponent, per unit of time.
  /// Whether Newton's method has found it to be an orbit with all its multipliers inside the unit
  /// circle.
  bool is_stable_orbit = false;
  bool chatters = false;  ///< It has impacts without end, which no mesh can hold.

  [[nodiscard]] bool is_turning() const {
    return std::ranges::any_of(turns, [](int count) { return count != 0; });
  }
};

/// Whether two motions at one place are the same, as far as can be told.
bool is_same_motion(const Motion& a, const Motion& b, const StateSpace& space);
/// Whether `b` looks like the motion -x of `a`.
bool is_mirror_image(const Motion& a, const Motion& b, const StateSpace& space);
/// From `state` to the nearest of the motion's points, in its scales.
double distance_to(const Motion& motion, const State& state, const StateSpace& space);

}  // namespace graze::simulation
