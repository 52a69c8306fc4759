#include "orbit/adaptation/breakpoints.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "orbit/adaptation/controls.hpp"

namespace graze::orbit {
namespace {

bool deserves_exact_breakpoint(const Encounter& e) {
  if (e.kind == EventKind::crossing) return true;
  // Not the deepest point of a short visit to the other side, which has its two crossings.
  const bool outside = e.segment != Encounter::kNoSegment || e.level * e.curvature > 0;
  return outside && std::abs(e.level) < kMesh.near_grazing * e.range;
}

bool deserves_smooth_breakpoint(const Encounter& e, double tolerance) {
  if (e.width() > kMesh.thin_layer) return false;
  if (e.kind == EventKind::crossing)
    return e.slope * e.slope > 2 * kMesh.firm_depth * std::abs(e.curvature);
  return std::abs(e.level) <
         (e.level * e.curvature > 0 ? layer_reach(tolerance) : kMesh.firm_depth + 2);
}

}  // namespace

double layer_reach(double tolerance) { return 2 - std::log(tolerance); }

std::vector<Breakpoint> breakpoints_of(const Orbit& orbit) {
  std::vector<Breakpoint> breakpoints;
  for (std::size_t k = 0; k < orbit.starts.size(); ++k) {
    const Segment& segment = orbit.mesh.segments[k];
    breakpoints.push_back({segment.event, orbit.starts[k], segment.mode});
  }
  return breakpoints;
}

std::vector<Breakpoint> choose_breakpoints(const Orbit& orbit,
                                           const std::vector<Encounter>& encounters, bool exact,
                                           double tolerance) {
  std::vector<Breakpoint> chosen;
  for (const EventKind kind : {EventKind::crossing, EventKind::extremum}) {
    for (const Encounter& e : encounters) {
      if (e.kind != kind ||
          !(exact ? deserves_exact_breakpoint(e) : deserves_smooth_breakpoint(e, tolerance)))
        continue;
      // Breakpoints cannot pass each other, so one that is not needed gives way to a close
      // neighbour.
      const double room =
          exact ? (kind == EventKind::extremum ? kMesh.extremum_room : kMesh.crossing_room)
                : e.width();
      const auto neighbour =
          std::find_if(chosen.begin(), chosen.end(), [&](const Breakpoint& other) {
            return std::abs(std::remainder(other.phase - e.phase, orbit.mesh.span.length())) < room;
          });
      if (neighbour == chosen.end()) {
        chosen.push_back({{e.kind, e.surface}, e.phase});
      } else if (exact && kind == EventKind::crossing && e.surface != neighbour->event.surface) {
        neighbour->event.together |= Mode().across(e.surface).bits();
      }
    }
  }
  if (chosen.empty()) return {{{}, orbit.starts[0]}};
  std::ranges::sort(chosen, {}, &Breakpoint::phase);
  return chosen;
}

bool has_breakpoints(const Orbit& orbit, const std::vector<Breakpoint>& breakpoints) {
  if (breakpoints.size() != orbit.starts.size()) return false;
  for (std::size_t k = 0; k < breakpoints.size(); ++k) {
    const SegmentEvent own = orbit.mesh.segments[k].event;
    if (breakpoints[k].event.kind != own.kind ||
        std::popcount(breakpoints[k].event.together) != std::popcount(own.together) ||
        breakpoints[k].phase != orbit.starts[k]) {
      return false;
    }
  }
  return true;
}

}  // namespace graze::orbit
