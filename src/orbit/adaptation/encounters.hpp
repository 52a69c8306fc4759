// Where an orbit meets the switching surfaces. The mesh, the breakpoints and the step size all
// follow from this, so that a thin layer cannot hide between two nodes or between two steps.
#pragma once

#include <vector>

#include "orbit/equations/equations.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

/// A zero (EventKind::crossing) or an extremum (EventKind::extremum) of a switch's level along the
/// orbit.
struct Encounter {
  static constexpr int kNoSegment = -1;

  EventKind kind = EventKind::crossing;
  int surface = 0;
  Place place;
  double phase = 0;
  double level = 0;
  double slope = 0;  ///< Of the level, by the phase.
  double curvature = 0;
  double range = 0;          ///< The largest |level| over the orbit.
  int segment = kNoSegment;  ///< The segment that starts here.
  /// The level is the same all along the orbit, as for a circle in a round clearance. Then this is
  /// its only encounter, and `range` is the size of the terms that cancel in it.
  bool flat = false;

  /// The phase in which a smoothed switch's level changes by about 1.
  [[nodiscard]] double width() const;
};

/// In order of phase. Those with exact surfaces are left out unless the orbit `only_crosses` them.
std::vector<Encounter> find_encounters(Equations& equations, const Orbit& orbit,
                                       bool only_crosses = true);

/// In an unsmoothed orbit, 1 where the switch is on at the encounter and -1 where it is off. Times
/// the level of an extremum, this is the gap that closes at grazing.
double side_of(const Orbit& orbit, const Encounter& encounter);

/// Every switch's level at one phase, in or out of the span.
std::vector<double> levels_at(Equations& equations, const Orbit& orbit, double phase);

/// Whether an unsmoothed orbit is a true one: it crosses the surfaces at its breakpoints, right
/// through, and nowhere else.
bool obeys_switches(Equations& equations, const Orbit& orbit,
                    const std::vector<Encounter>& encounters);

/// Whether at some crossing both fields push the orbit against the surface, or both away from it.
bool slides_at_a_crossing(Equations& equations, const Orbit& orbit);

/// Whether the field beyond a surface that the orbit touches at a breakpoint allows no short visit:
/// it throws the orbit straight back, or carries it further on.
bool slides_at_touch(Equations& equations, const Orbit& orbit, const Encounter& touch);

}  // namespace graze::orbit
