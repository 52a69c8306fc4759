// How a motion goes on from a surface: through it, along it, or back from it.
//
// Each surface that the motion is on must agree with its side. Off a surface, the first derivative
// of the level that is not zero leads away from it. Held on it, the reaction is within its bounds.
// The first surface that disagrees changes its side, until none does: this is Murty's method for
// the complementarity problem.
#pragma once

#include "simulation/flight.hpp"
#include "simulation/flow.hpp"

namespace graze::simulation {

/// Acts on one flight, at its phase. Its state, mode, slack and trouble may change.
class Law {
 public:
  /// `parameters` are the flight's own. The arguments must outlive it.
  Law(Flow& flow, const std::vector<double>& parameters, Flight& flight,
      std::span<const double> sizes, double tolerance);

  /// Gives a new motion its mode. One that lies beyond a barrier is first moved out.
  void start();
  /// At the zero of one of Flow's guards. Returns that as an event.
  orbit::SegmentEvent meet(int guard);
  /// Removes the drift from the surfaces that hold it.
  void keep_on_surfaces();

 private:
  void read();
  [[nodiscard]] double reading(int surface, Flow::Reading which) const {
    return readings_->value(surface * Flow::kReadings + which);
  }
  /// Signed, so that it is positive on the motion's own side.
  [[nodiscard]] double guard(int surface, Flow::Reading which) const {
    return (mode_.is_on(surface) ? 1 : -1) * reading(surface, which);
  }
  [[nodiscard]] double near(int surface) const {
    return share_ * reading(surface, Flow::kLevelTerms);
  }
  [[nodiscard]] double still(int surface) const {
    return share_ * reading(surface, Flow::kRateTerms);
  }
  [[nodiscard]] bool is_wall(int surface) const {
    return flow_.model().switches[surface].is_wall();
  }

  void apply(model::Tape& map, orbit::Mode mode);
  void add_field(double lead);
  bool move_out(int surface, bool mirrored);
  void strike(int wall, double lead);
  bool is_drawn_back(int surface);
  [[nodiscard]] orbit::Side side_if_held(int surface);
  [[nodiscard]] orbit::Side side_if_free(int surface);
  void settle();
  void finish();

  Flow& flow_;
  const std::vector<double>& parameters_;
  Flight& flight_;
  std::span<const double> sizes_;
  double share_;
  int n_;
  std::vector<double> inputs_;  // x, y and the sizes.
  orbit::Mode mode_;
  model::Tape* readings_ = nullptr;
  int met_ = -1;
  orbit::Mode left_alone_;  // Just released, or about to be met by itself.
  orbit::Mode turned_;      // Has been on its other side.
};

}  // namespace graze::simulation
