// Which encounters become the events that start the mesh's segments.
#pragma once

#include <optional>
#include <vector>

#include "orbit/adaptation/encounters.hpp"

namespace graze::orbit {

/// The start of a segment in a mesh that is yet to be made.
struct Breakpoint {
  SegmentEvent event;
  double phase = 0;
  std::optional<Mode> mode = {};  ///< Where not given, it is read from the orbit.
};

/// The orbit's present ones.
std::vector<Breakpoint> breakpoints_of(const Orbit& orbit);

/// Unsmoothed, every crossing is a breakpoint, and every extremum that is close to grazing.
/// Smoothed, they are the encounters whose layer is thin, and which cannot vanish within one step.
std::vector<Breakpoint> choose_breakpoints(const Orbit& orbit,
                                           const std::vector<Encounter>& encounters, bool exact,
                                           double tolerance);

/// Whether these are the breakpoints that the orbit has.
bool has_breakpoints(const Orbit& orbit, const std::vector<Breakpoint>& breakpoints);

/// The level beyond which a smoothed switch is on or off to within the tolerance.
double layer_reach(double tolerance);

}  // namespace graze::orbit
