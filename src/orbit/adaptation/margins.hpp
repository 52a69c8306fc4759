// The inequalities that make a solution of the collocation equations a true orbit.
//
// Along each segment an exact surface has a guard that must stay positive: its level, signed by the
// side, or else the reaction that holds the motion on it. A margin is a place where a guard could
// first fail: a minimum within the segment, or either end. Where the events make a guard zero at an
// end, its first derivative that they leave free takes its place. So every way in which an orbit
// can gain or lose an event is a margin that closes, or a segment that shrinks away.
#pragma once

#include "orbit/equations/equations.hpp"

namespace graze::orbit {

struct Margin {
  enum class Where : std::uint8_t { start, within, end };

  Gauge gauge = Gauge::level;
  int surface = 0;
  int segment = 0;
  Where where = Where::within;
  double phase = 0;
  double size = 0;   ///< Positive in a true orbit. It is relative to the size of the gauge's terms.
  double rate = 0;   ///< Of that, along the curve.
  double scale = 0;  ///< Of the gauge, with the sign that makes it positive.
  bool flat = false;  ///< The guard is the same all along the segment.

  /// The speed at which the orbit meets a surface, or its reaction a bound.
  [[nodiscard]] bool is_arrival() const {
    return where == Where::end && (gauge == Gauge::rate || gauge == Gauge::reaction_rate);
  }
};

struct Margins {
  std::vector<Margin> list;  ///< By surface, and then by segment.
  /// For each segment, how far it gets from a surface that it leaves and comes back to, or
  /// infinity. Rounding error blurs the length of a shallow one.
  std::vector<double> depths;
  bool is_consistent = true;  ///< It is on the surfaces that hold it, and returns to its start.

  /// To within what a mesh of this tolerance can tell.
  [[nodiscard]] bool hold(double tolerance) const;
};

/// `scales` are those of the states. `tangent` may be null, for a solution that is on no curve.
Margins find_margins(Equations& equations, const Orbit& orbit, const double* scales,
                     const double* tangent);

/// The rate of a gauge at a place that moves with the mesh, as the orbit changes along `tangent`.
/// The gauge must have been evaluated there.
double rate_along_curve(const Linearised& gauge, const Equations& equations, const Orbit& orbit,
                        const double* tangent, int segment, Place place);

}  // namespace graze::orbit
