// Which encounters become the events that start the mesh's segments.
#pragma once

#include <optional>
#include <vector>

#include "orbit/adaptation/encounters.hpp"
#include "orbit/adaptation/margins.hpp"

namespace graze::orbit {

/// The start of a segment in a mesh that is yet to be made.
struct Breakpoint {
  SegmentEvent event;
  double phase = 0;
  std::optional<Mode> mode = {};  ///< Where not given, it is read from the orbit.
  Condition touch = {};
};

/// The orbit's present ones.
std::vector<Breakpoint> breakpoints_of(const Orbit& orbit);
/// The least phase between two of them.
double shortest_segment(const Orbit& orbit);

/// Unsmoothed, every crossing is a breakpoint, and every extremum that is close to grazing.
/// Smoothed, they are the encounters whose layer is thin, and which cannot vanish within one step.
std::vector<Breakpoint> choose_breakpoints(const Orbit& orbit,
                                           const std::vector<Encounter>& encounters, bool exact,
                                           double tolerance);

/// Whether the orbit is another without this one, as opposed to one that only shapes the mesh.
bool is_essential(const Equations& equations, const Mesh& mesh, int segment);

/// For an orbit that is judged by its margins: the essential ones, those with a touch if it
/// `keeps_touch`, those at which its free offsets are pinned, and those of its smoothed switches.
std::vector<Breakpoint> choose_breakpoints(Equations& equations, const Orbit& orbit,
                                           const std::vector<Encounter>& encounters,
                                           const Margins& margins, bool keeps_touch,
                                           double tolerance);

/// Inserts in order of phase, and returns the place. One without an event goes.
int insert_breakpoint(std::vector<Breakpoint>& breakpoints, const Breakpoint& added);

/// The event at which a margin within a segment is least.
inline SegmentEvent extremum_at(const Margin& margin) {
  return {margin.gauge == Gauge::level ? EventKind::extremum : EventKind::reaction_extremum,
          margin.surface};
}

/// Whether these are the breakpoints that the orbit has.
bool has_breakpoints(const Orbit& orbit, const std::vector<Breakpoint>& breakpoints);

/// The level beyond which a smoothed switch is on or off to within the tolerance.
double layer_reach(double tolerance);

}  // namespace graze::orbit
