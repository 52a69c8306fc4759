// A structure's points and modes, scattered one by one, would set its highest modes ringing. Those
// need short steps and hide a motion's recurrence for long, yet lead to no other attractor.
#pragma once

#include "simulation/state_space.hpp"

namespace graze::simulation {

/// Keeps the part of a deflection that lies in the modes of up to a few times the forcing's
/// frequency, by strongly damped steps of the equations linearised about rest.
class LowModes {
 public:
  /// Keeps everything.
  LowModes() = default;
  /// Keeps everything too, unless the model is a large structure.
  LowModes(orbit::Equations& plain, const std::vector<double>& parameters, const StateSpace& space);

  /// From rest to where the high modes follow the forcing at the phase 0. Empty if all are kept.
  [[nodiscard]] const State& offset() const { return offset_; }
  /// `state` with only the low part of its deflection from `centre`, which reaches as far as before
  /// in these `sizes`.
  [[nodiscard]] State calmed(State state, const State& centre,
                             const std::vector<double>& sizes) const;

 private:
  [[nodiscard]] State stepped(const State& deflection) const;

  std::vector<double> step_;  // By rows.
  State offset_;
};

}  // namespace graze::simulation
