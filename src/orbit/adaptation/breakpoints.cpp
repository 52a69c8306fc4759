#include "orbit/adaptation/breakpoints.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "orbit/adaptation/controls.hpp"

namespace graze::orbit {
namespace {

// A ripple's maximum and minimum can meet and vanish, and a curve that has one as a breakpoint
// would turn back there. So an extremum must stand out from those beside it by more than its gap.
bool stands_out(const std::vector<Encounter>& all, const Encounter& e) {
  for (const int sense : {-1, 1}) {
    for (auto k = &e - all.data() + sense; k >= 0 && k < std::ssize(all); k += sense) {
      if (all[k].surface != e.surface) continue;
      if (all[k].kind == EventKind::extremum &&
          std::abs(all[k].level - e.level) < std::abs(e.level))
        return false;
      break;
    }
  }
  return true;
}

bool deserves_exact_breakpoint(const std::vector<Encounter>& all, const Encounter& e) {
  if (e.kind == EventKind::crossing) return true;
  // Not the deepest point of a short visit to the other side, which has its two crossings.
  const bool outside = e.segment != Encounter::kNoSegment || e.level * e.curvature > 0;
  return outside && std::abs(e.level) < kMesh.near_grazing * e.range && stands_out(all, e);
}

// The size of the level at the next extremum from a crossing, going forward or back. Beyond half a
// period, any surface may be the mirror image of its own.
double depth_beside(const Orbit& orbit, const std::vector<Encounter>& all,
                    const Encounter& crossing, int sense) {
  const std::ptrdiff_t count = std::ssize(all);
  double depth = model::kInfinity;
  Mode passed;
  for (std::ptrdiff_t step = 1; step <= count; ++step) {
    const std::ptrdiff_t k = &crossing - all.data() + sense * step;
    const Encounter& e = all[(k + count) % count];
    const bool mirrored = orbit.mesh.span.half && (k < 0 || k >= count);
    if (e.kind != EventKind::extremum || passed.is_on(e.surface)) continue;
    if (!mirrored && e.surface == crossing.surface) return std::abs(e.level);
    if (!mirrored) continue;
    depth = std::min(depth, std::abs(e.level));
    passed = passed.across(e.surface);
  }
  return std::isinf(depth) ? 0 : depth;
}

// A parabola gives the depth at once, unless the switch bends its own level, as friction does.
bool is_firm(const Orbit& orbit, const std::vector<Encounter>& all, const Encounter& crossing) {
  return crossing.slope * crossing.slope > 2 * kMesh.firm_depth * std::abs(crossing.curvature) ||
         std::min(depth_beside(orbit, all, crossing, 1), depth_beside(orbit, all, crossing, -1)) >
             kMesh.certain_depth;
}

bool deserves_smooth_breakpoint(const Orbit& orbit, const std::vector<Encounter>& all,
                                const Encounter& e, double tolerance) {
  if (e.width() > kMesh.thin_layer) return false;
  if (e.kind == EventKind::crossing) return is_firm(orbit, all, e);
  return std::abs(e.level) <
         (e.level * e.curvature > 0 ? layer_reach(tolerance) : kMesh.firm_depth + 2);
}

}  // namespace

double layer_reach(double tolerance) { return 2 - std::log(tolerance); }

std::vector<Breakpoint> breakpoints_of(const Orbit& orbit) {
  std::vector<Breakpoint> breakpoints;
  for (std::size_t k = 0; k < orbit.starts.size(); ++k) {
    const Segment& segment = orbit.mesh.segments[k];
    breakpoints.push_back({segment.event, orbit.starts[k], segment.mode, segment.touch});
  }
  return breakpoints;
}

std::vector<Breakpoint> choose_breakpoints(const Orbit& orbit,
                                           const std::vector<Encounter>& encounters, bool exact,
                                           double tolerance) {
  std::vector<Breakpoint> chosen;
  for (const EventKind kind : {EventKind::crossing, EventKind::extremum}) {
    for (const Encounter& e : encounters) {
      if (e.kind != kind || !(exact ? deserves_exact_breakpoint(encounters, e)
                                    : deserves_smooth_breakpoint(orbit, encounters, e, tolerance)))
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

bool is_essential(const Equations& equations, const Mesh& mesh, int segment) {
  const Segment& own = mesh.segments[segment];
  return equations.is_impact(own.event) || own.mode != equations.mode_before(mesh, segment);
}

int insert_breakpoint(std::vector<Breakpoint>& breakpoints, const Breakpoint& added) {
  std::erase_if(breakpoints,
                [](const Breakpoint& each) { return each.event.kind == EventKind::none; });
  const auto place = std::ranges::upper_bound(breakpoints, added.phase, {}, &Breakpoint::phase);
  const auto inserted = breakpoints.insert(place, added);
  return static_cast<int>(inserted - breakpoints.begin());
}

std::vector<Breakpoint> choose_breakpoints(Equations& equations, const Orbit& orbit,
                                           const std::vector<Encounter>& encounters,
                                           const Margins& margins, bool keeps_touch,
                                           double tolerance) {
  const Mesh& mesh = orbit.mesh;
  const std::vector<Breakpoint> present = breakpoints_of(orbit);
  std::vector<Breakpoint> chosen;
  for (int k = 0; k < std::ssize(present); ++k) {
    if (is_essential(equations, mesh, k) || (keeps_touch && present[k].touch.gauge != Gauge::none))
      chosen.push_back(present[k]);
  }
  const auto add = [&](SegmentEvent event, double phase, double room) {
    const bool crowded = std::ranges::any_of(chosen, [&](const Breakpoint& other) {
      return std::abs(std::remainder(other.phase - phase, mesh.span.length())) < room;
    });
    if (!crowded && event.kind != EventKind::none)
      insert_breakpoint(chosen, {event, phase, present[segment_at(orbit, phase)].mode});
  };

  for (const FreeOffset& offset :
       mesh.span.half ? std::vector<FreeOffset>() : equations.free_offsets(mesh)) {
    for (const Condition& bound : offset.bounds) {
      const Margin* least = nullptr;
      for (const Margin& margin : margins.list) {
        if (margin.surface == bound.surface && margin.gauge == bound.gauge && !margin.flat &&
            margin.where != Margin::Where::end && (least == nullptr || margin.size < least->size))
          least = &margin;
      }
      if (least == nullptr) continue;
      add(least->where == Margin::Where::within ? extremum_at(*least)
                                                : present[least->segment].event,
          least->phase, kMesh.extremum_room);
    }
  }
  for (const Breakpoint& layer : choose_breakpoints(orbit, encounters, false, tolerance)) {
    const auto encounter = std::ranges::find(encounters, layer.phase, &Encounter::phase);
    if (encounter != encounters.end())
      add(layer.event, layer.phase, std::max(encounter->width(), kMesh.extremum_room));
  }
  if (chosen.empty()) return {{{}, orbit.starts[0], present[0].mode}};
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

double shortest_segment(const Orbit& orbit) {
  double least = orbit.mesh.span.length();
  for (int k = 0; k < std::ssize(orbit.starts); ++k)
    least = std::min(least, segment_end(orbit, k) - orbit.starts[k]);
  return least;
}

}  // namespace graze::orbit
