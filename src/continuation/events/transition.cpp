#include "continuation/events/transition.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/events/locator.hpp"
#include "continuation/events/margin_transition.hpp"
#include "continuation/events/reduction_error.hpp"
#include "continuation/systems/test_functions.hpp"
#include "continuation/systems/variational_system.hpp"
#include "orbit/adaptation/controls.hpp"

namespace graze::continuation {
namespace {

using Kind = Proximity::Kind;
using orbit::Breakpoint;
using orbit::Encounter;
using orbit::EventKind;

// The size at which a closing proximity counts as closed.
double closed_below(const CurveSolver& solver, Kind kind) {
  switch (kind) {
    case Kind::approach:
      return kTransition.gap;
    case Kind::depth:
      return kTransition.shallowest_visit;
    case Kind::segment:
      return solver.exact() && !solver.minds_margins() ? kTransition.shortest_segment : 0;
    case Kind::asymmetry:
      return kTransition.asymmetry;
    default:
      return 0;
  }
}

// The isolated solution of `solver` near the guess, if it is the one that the proximity predicts.
std::optional<Zero> pin_down(CurveSolver& solver, const orbit::Orbit& guess, const Solution& from,
                             const Proximity& proximity) {
  std::optional<Solution> point =
      solver.correct_and_adapt(guess, Isolated{}, CurveSolver::kThorough);
  if (!point) return std::nullopt;
  const int index = solver.free()[0];
  const double moved = std::abs(point->orbit.parameters[index] - from.orbit.parameters[index]);
  const double expected = std::abs(from.rate(0) * proximity.size / proximity.rate);
  if (moved > kTransition.overshoot * expected + kTransition.gap * from.parameter_scale(0))
    return std::nullopt;
  return Zero{std::move(*point)};
}

bool is_at(const Encounter& encounter, orbit::Touch touch) {
  return (encounter.flat || encounter.segment == touch.segment) &&
         encounter.surface == touch.surface;
}

auto crossings_of(const Solution& point) {
  return std::ranges::count(point.orbit.mesh.segments, EventKind::crossing,
                            [](const orbit::Segment& segment) { return segment.event.kind; });
}

// From a grazing orbit to one with a very short visit beyond the surface. The touch is an extremum
// breakpoint, which goes, or another surface's crossing, which stays within the visit.
std::optional<Solution> open_visit(CurveSolver& solver, const Solution& grazing,
                                   const Encounter& extremum, double share) {
  const orbit::Touch touch{extremum.segment, extremum.surface};
  const double reach = share * std::sqrt(kTransition.shallowest_visit * extremum.range /
                                         std::abs(extremum.curvature));
  std::vector<Breakpoint> breakpoints = breakpoints_of(grazing.orbit);
  const Breakpoint middle = breakpoints[touch.segment];
  const bool stays = middle.event.kind == EventKind::crossing;
  orbit::SegmentEvent crossing{EventKind::crossing, touch.surface};
  for (const Encounter& other : grazing.encounters) {
    const bool alike =
        other.kind == EventKind::extremum && other.surface != touch.surface &&
        std::abs(other.level) < kTransition.gap * other.range &&
        std::abs(std::remainder(other.phase - extremum.phase, grazing.orbit.mesh.span.length())) <
            orbit::kMesh.extremum_room;
    if (alike) crossing.together |= orbit::Mode().across(other.surface).bits();
  }
  const orbit::Mode inside = crossing.across(*middle.mode);
  breakpoints[touch.segment] = {crossing, middle.phase - reach,
                                stays ? middle.event.across(inside) : inside};
  if (stays) insert_breakpoint(breakpoints, {middle.event, middle.phase, inside});
  const int last = insert_breakpoint(breakpoints, {crossing, middle.phase + reach, middle.mode});
  return solver.correct_and_adapt(solver.resample(grazing, breakpoints).orbit(),
                                  FixedDuration{touch.segment, last});
}

// The reverse: the breakpoints of the grazing orbit at which short visits end. Under a symmetry
// several do so at once. None if they are no such visits.
std::vector<Breakpoint> without_visits(const Solution& point,
                                       const std::vector<Proximity>& proximities) {
  const std::vector<Breakpoint> before = breakpoints_of(point.orbit);
  std::vector<Breakpoint> breakpoints = before;
  const int count = static_cast<int>(breakpoints.size());
  for (const Proximity& visit : proximities) {
    if (visit.kind != Kind::depth || visit.rate >= 0 ||
        visit.size >= kTransition.alike_visits * kTransition.shallowest_visit)
      continue;
    const Encounter& extremum = point.encounters[visit.index];
    const int k = segment_at(point.orbit, extremum.phase);
    const bool stays = extremum.segment != Encounter::kNoSegment;
    if (count < (stays ? 3 : 2) || before[k].event.kind != EventKind::crossing) return {};
    breakpoints[k].mode = breakpoints[k].mode->across(extremum.surface);
    if (stays) {
      breakpoints[(k + count - 1) % count].event.kind = EventKind::none;
    } else {
      breakpoints[k] = {
          {EventKind::extremum, extremum.surface}, extremum.phase, breakpoints[k].mode};
    }
    breakpoints[(k + 1) % count].event.kind = EventKind::none;
  }
  std::erase_if(breakpoints, [](const Breakpoint& breakpoint) {
    return breakpoint.event.kind == EventKind::none;
  });
  return breakpoints;
}

// The branch on the side of a grazing orbit that stays clear of the surface.
std::optional<Solution> leave_surface(CurveSolver& solver, const orbit::Orbit& grazing,
                                      orbit::Touch touch) {
  std::optional<Solution> point =
      solver.correct(grazing, FixedParameter{0}, CurveSolver::kThorough);
  if (!point) return std::nullopt;
  solver.assess(*point);
  for (const Proximity& proximity : proximities(solver, *point)) {
    if (proximity.kind == Kind::approach && is_at(point->encounters[proximity.index], touch) &&
        proximity.rate < 0) {
      point->reverse();
    }
  }
  return point;
}

// The branch beyond the surface that a grazing orbit touches.
std::optional<Solution> pass_surface(CurveSolver& solver, const Solution& grazing,
                                     const Encounter& touch) {
  if (touch.flat) {
    orbit::Orbit beyond = grazing.orbit;
    for (orbit::Segment& segment : beyond.mesh.segments)
      segment.mode = segment.mode.across(touch.surface);
    std::optional<Solution> point = leave_surface(solver, beyond, {0, touch.surface});
    return point && point->obeys_switches ? point : std::nullopt;
  }
  for (const double share : kTransition.shorter_visits) {
    if (std::optional<Solution> point = open_visit(solver, grazing, touch, share)) return point;
  }
  return std::nullopt;
}

std::optional<Transition> graze(CurveSolver& solver, const Solution& point,
                                const Proximity& proximity, const std::vector<Proximity>& all) {
  const Encounter& extremum = point.encounters[proximity.index];
  const bool leaves = proximity.kind == Kind::depth;
  std::vector<Breakpoint> breakpoints =
      leaves ? without_visits(point, all) : breakpoints_of(point.orbit);
  if (breakpoints.empty()) return std::nullopt;
  if (!leaves && !extremum.flat && extremum.segment == Encounter::kNoSegment) {
    insert_breakpoint(breakpoints, {{EventKind::extremum, extremum.surface},
                                    extremum.phase,
                                    breakpoints[segment_at(point.orbit, extremum.phase)].mode});
  }

  // The grazing system takes the nearest extremum, and one that is moving away may be nearer.
  constexpr double kAlike = 1.001;  // Equal parts graze together.
  for (const Encounter& other : point.encounters) {
    if (extremum.flat || other.kind != EventKind::extremum ||
        std::abs(other.level) * kAlike >= std::abs(extremum.level))
      continue;
    std::erase_if(breakpoints, [&](const Breakpoint& each) {
      return each.event.kind == EventKind::extremum && each.phase == other.phase;
    });
  }

  CurveSolver touching(solver.engine(), grazing_system(), solver.ranges(), point.orbit);
  const std::optional<Zero> zero =
      pin_down(touching, solver.resample(point, breakpoints).orbit(), point, proximity);
  // An orbit that has kept the visit would lead back along the branch.
  if (!zero || (leaves && crossings_of(zero->point) >= crossings_of(point))) return std::nullopt;
  const orbit::Touch touch = touching.touch(zero->point.orbit).value();
  Transition transition{
      located_point(touching, solver, *zero, PointKind::grazing), {}, EndReason::no_convergence};
  transition.curve_point->sense = leaves ? 1 : -1;
  // A border collision: the branch is born where a simpler orbit grazes, and ends on that.
  if (shorter_span(solver, zero->point) || has_parents_symmetry(solver, zero->point)) {
    transition.reason = EndReason::junction;
    return transition;
  }
  const auto& encounters = zero->point.encounters;
  const auto touched =
      std::ranges::find_if(encounters, [&](const Encounter& e) { return is_at(e, touch); });
  if (leaves) {
    transition.onward = leave_surface(solver, zero->point.orbit, touch);
  } else if (touched != encounters.end()) {
    if (slides_at_touch(solver.equations(), zero->point.orbit, *touched)) {
      transition.reason = EndReason::sliding;
    } else {
      transition.onward = pass_surface(solver, zero->point, *touched);
    }
  }
  return transition;
}

// Reverses the order of the crossings at the ends of segment k, and returns the place of the later.
std::optional<int> swap_ends(const CurveSolver& solver, const Solution& point, int k,
                             std::vector<Breakpoint>& breakpoints) {
  const auto next = (k + 1) % std::ssize(breakpoints);
  const Breakpoint first = breakpoints[k];
  if (first.event.kind != EventKind::crossing ||
      breakpoints[next].event.kind != EventKind::crossing)
    return std::nullopt;
  std::vector<double> levels =
      levels_at(solver.equations(), point.orbit, segment_end(point.orbit, k));
  for (double& level : levels) level = std::abs(level);
  const int second =
      static_cast<int>(std::min_element(levels.begin(), levels.end()) - levels.begin());
  if (second == first.event.surface) return std::nullopt;

  const orbit::Mode after = first.mode->across(second);
  breakpoints[k] = {{EventKind::crossing, second}, first.phase, after.across(first.event.surface)};
  breakpoints.erase(breakpoints.begin() + next);
  return insert_breakpoint(breakpoints, {{EventKind::crossing, first.event.surface},
                                         first.phase + kTransition.shortest_segment,
                                         after});
}

bool is_near(const Solution& point, const orbit::Orbit& other, double phase) {
  const std::vector<double> here = orbit::state_at(point.orbit, phase);
  const std::vector<double> there = orbit::state_at(other, phase);
  for (std::size_t c = 0; c < here.size(); ++c) {
    if (std::abs(here[c] - there[c]) > kTransition.farthest_swap * point.metric.scales[c])
      return false;
  }
  return true;
}

// Two crossings pass each other. Under a symmetry several pairs do so at once.
std::optional<Transition> swap_crossings(CurveSolver& solver, const Solution& point,
                                         const Proximity& closed,
                                         const std::vector<Proximity>& all) {
  std::vector<Breakpoint> breakpoints = breakpoints_of(point.orbit);
  std::optional<int> last;
  for (const Proximity& segment : all) {
    if (segment.kind != Kind::segment || segment.rate >= 0 ||
        std::abs(segment.size - closed.size) > kTransition.alike_segments * closed.size)
      continue;
    last = swap_ends(solver, point, segment.index, breakpoints);
    if (!last) return std::nullopt;
  }
  if (!last) return std::nullopt;
  const orbit::Orbit swapped = solver.resample(point, breakpoints).orbit();
  std::optional<Solution> onward =
      solver.correct_and_adapt(swapped, FixedDuration{*last - 1, *last});
  // Surfaces that do not meet, like the two sides of a backlash, are only passed ever faster as
  // the orbit grows. The other order is that of an orbit beyond infinity, which moves the other
  // way.
  if (onward && !is_near(point, onward->orbit, point.orbit.starts[closed.index]))
    return std::nullopt;
  return Transition{std::nullopt, std::move(onward),
                    slides_at_a_crossing(solver.equations(), swapped) ? EndReason::sliding
                                                                      : EndReason::no_convergence};
}

// Where equal parts come into step, the segments between their crossings vanish in a pitchfork.
bool rejoins_equal_part(const CurveSolver& solver, const Solution& point,
                        const Proximity& proximity) {
  if (!solver.exact() || proximity.kind != Kind::segment || proximity.rate >= 0 ||
      proximity.size >= -kTransition.rejoining * proximity.rate)
    return false;
  const std::vector<orbit::Segment>& segments = point.orbit.mesh.segments;
  const orbit::SegmentEvent first = segments[proximity.index].event;
  const orbit::SegmentEvent second = segments[(proximity.index + 1) % segments.size()].event;
  return first.kind == EventKind::crossing && second.kind == EventKind::crossing &&
         first.surface != second.surface &&
         std::abs(point.slope(solver.leading())) < kEvent.on_unit_circle &&
         std::ranges::any_of(point.multipliers,
                             [](auto z) { return std::abs(z - 1.0) < kEvent.on_unit_circle; });
}

// The parent has a multiplier -1 over its span, and the side branch runs along that variation.
std::optional<Transition> reach_parent(CurveSolver& solver, const Solution& point,
                                       const Proximity& proximity) {
  const orbit::Resampler restricted = restrict_to_parent(solver, point);
  const PointKind kind =
      restricted.orbit().mesh.span.half ? PointKind::branch_point : PointKind::period_doubling;
  CurveSolver parent(
      solver.engine(),
      kind == PointKind::branch_point ? symmetry_breaking_system() : period_doubling_system(),
      solver.ranges(), restricted.orbit());
  const orbit::Orbit guess =
      with_variation(parent, restricted.orbit(), restricted.carry(point.motion).data());
  const std::optional<Zero> zero = pin_down(parent, guess, point, proximity);
  if (!zero) return std::nullopt;
  Transition transition{located_point(parent, solver, *zero, kind), std::nullopt};
  // Over the side branch's own period, a doubling's multipliers are squared.
  if (kind == PointKind::period_doubling) {
    transition.curve_point->multipliers = orbit::floquet_multipliers(
        zero->point.multipliers, {1, true}, solver.equations().model_states());
  }
  const double junction = transition.curve_point->coordinates[0];
  if (proximity.size > kTransition.least_asymmetry &&
      std::abs(point.orbit.parameters[solver.free()[0]] - junction) >
          kIdentity.same_value * std::abs(junction) &&
      !is_beside_junction(point.multipliers, transition.curve_point->multipliers))
    return std::nullopt;
  return transition;
}

}  // namespace

CurvePoint located_point(CurveSolver& isolated, const CurveSolver& branch, Zero zero,
                         PointKind kind) {
  refine(isolated, zero, {});
  CurvePoint curve_point = make_curve_point(branch, zero.point, true);
  curve_point.special = kind;
  curve_point.error = zero.error;
  curve_point.reduction_error = reduction_error(isolated, zero, {});
  return curve_point;
}

orbit::Resampler restrict_to_parent(const CurveSolver& solver, const Solution& point) {
  std::vector<Breakpoint> breakpoints = breakpoints_of(point.orbit);
  breakpoints.resize((breakpoints.size() + 1) / 2);
  // Near grazing, the first half of the orbit may have fewer than half of them.
  const double middle = breakpoints[0].phase + point.orbit.mesh.span.length() / 2;
  std::erase_if(breakpoints, [&](const Breakpoint& each) { return each.phase >= middle; });
  return solver.resample(point, breakpoints,
                         parent_span(solver.engine().model(), point.orbit.mesh.span));
}

std::optional<Transition> find_transition(CurveSolver& solver, const Solution& point,
                                          const std::vector<Proximity>& proximities) {
  for (const Proximity& proximity : proximities) {
    if (rejoins_equal_part(solver, point, proximity)) {
      Solution parent = point;
      parent.orbit.parameters[solver.free().back()] -=
          point.rate(solver.leading()) * proximity.size / proximity.rate / 2;
      return Transition{make_curve_point(solver, parent, true), std::nullopt};
    }
    const double limit = closed_below(solver, proximity.kind);
    if (limit == 0 || proximity.rate >= 0 || proximity.size >= limit) continue;
    std::optional<Transition> transition;
    if (proximity.kind == Kind::segment) {
      transition = swap_crossings(solver, point, proximity, proximities);
    } else if (solver.kind() != CurveKind::branch) {
      transition = Transition{};  // The multipliers jump at grazing, so no locus goes on.
    } else if (proximity.kind == Kind::asymmetry) {
      transition = reach_parent(solver, point, proximity);
    } else {
      transition = graze(solver, point, proximity, proximities);
    }
    if (transition) return transition;
  }
  return point.margins ? pass_margins(solver, point, proximities, 0) : std::nullopt;
}

}  // namespace graze::continuation
