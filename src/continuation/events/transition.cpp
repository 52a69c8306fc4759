#include "continuation/events/transition.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/events/locator.hpp"
#include "continuation/lift.hpp"

namespace graze::continuation {
namespace {

using Kind = Clearance::Kind;
using orbit::Anchor;
using orbit::Encounter;
using orbit::Tie;

// A visit beyond a surface is followed down to this depth, relative to the level's range. Its
// length is about the square root of that.
constexpr double kShallowest = 3e-8;
constexpr double kShortestSegment = 1e-6;

std::uint64_t bit(int surface) { return std::uint64_t{1} << surface; }

// The size at which a closing clearance counts as closed.
double closed_below(const CurveSolver& solver, Kind kind) {
  switch (kind) {
    case Kind::approach:
      return 1e-6;
    case Kind::depth:
      return kShallowest;
    case Kind::segment:
      return solver.exact() ? kShortestSegment : 0;
    case Kind::asymmetry:
      return 3e-3;
    default:
      return 0;
  }
}

// Inserts in order of phase, and returns the place.
int insert_anchor(std::vector<Anchor>& anchors, const Anchor& added) {
  std::erase_if(anchors, [](const Anchor& anchor) { return anchor.tie == Tie::none; });
  const auto place = std::find_if(anchors.begin(), anchors.end(),
                                  [&](const Anchor& anchor) { return anchor.phase > added.phase; });
  const auto inserted = anchors.insert(place, added);
  return static_cast<int>(inserted - anchors.begin());
}

// The isolated solution of `solver` near the guess, if it is the one that the clearance predicts.
std::optional<Zero> pin_down(CurveSolver& solver, const orbit::Orbit& guess, const Point& from,
                             const Clearance& clearance) {
  std::optional<Point> point = solver.settle(guess, Isolated{}, {.tolerance = 1e-12});
  if (!point) return std::nullopt;
  const int index = solver.free()[0];
  const double moved = std::abs(point->orbit.parameters[index] - from.orbit.parameters[index]);
  const double expected = std::abs(from.rate(0) * clearance.size / clearance.rate);
  if (moved > 10 * expected + 1e-6 * from.parameter_scale(0)) return std::nullopt;
  return Zero{std::move(*point)};
}

Station special_station(CurveSolver& isolated, const CurveSolver& branch, Zero zero,
                        PointKind kind) {
  refine(isolated, zero, {});
  Station station = make_station(branch, zero.point, true);
  station.special = kind;
  station.error = zero.error;
  return station;
}

bool is_at(const Encounter& encounter, orbit::Touch touch) {
  return encounter.segment == touch.segment && encounter.surface == touch.surface;
}

// From a grazing orbit to one with a very short visit beyond the surface. The touch is an apex tie,
// which goes, or another surface's crossing, which stays within the visit.
std::optional<Point> open_visit(CurveSolver& solver, const Point& grazing, orbit::Touch touch) {
  const auto apex = std::find_if(grazing.encounters.begin(), grazing.encounters.end(),
                                 [&](const Encounter& e) { return is_at(e, touch); });
  if (apex == grazing.encounters.end()) return std::nullopt;
  const double reach = std::sqrt(kShallowest * apex->range / std::abs(apex->curvature));
  std::vector<Anchor> anchors = anchors_of(grazing.orbit);
  const Anchor middle = anchors[touch.segment];
  const bool stays = middle.tie == Tie::crossing;
  const std::uint64_t inside = *middle.modes ^ bit(touch.surface);
  anchors[touch.segment] = {Tie::crossing, touch.surface, middle.phase - reach,
                            stays ? inside ^ bit(middle.surface) : inside};
  if (stays) insert_anchor(anchors, {middle.tie, middle.surface, middle.phase, inside});
  const int last =
      insert_anchor(anchors, {Tie::crossing, touch.surface, middle.phase + reach, middle.modes});
  return solver.settle(solver.resample(grazing, anchors).orbit(),
                       FixedDuration{touch.segment, last});
}

// The reverse: the anchors of the grazing orbit at which a short visit ends. None if it is not one.
std::vector<Anchor> without_visit(const orbit::Orbit& orbit, const Encounter& apex) {
  std::vector<Anchor> anchors = anchors_of(orbit);
  const int count = static_cast<int>(anchors.size());
  const int k = segment_at(orbit, apex.phase);
  const bool stays = apex.segment != Encounter::kUntied;
  if (count < (stays ? 3 : 2) || anchors[k].tie != Tie::crossing) return {};
  *anchors[k].modes ^= bit(apex.surface);
  if (stays) {
    anchors[(k + count - 1) % count].tie = Tie::none;
  } else {
    anchors[k] = {Tie::apex, apex.surface, apex.phase, anchors[k].modes};
  }
  anchors[(k + 1) % count].tie = Tie::none;
  std::erase_if(anchors, [](const Anchor& anchor) { return anchor.tie == Tie::none; });
  return anchors;
}

// The branch on the side of a grazing orbit that stays clear of the surface.
std::optional<Point> leave_surface(CurveSolver& solver, const Point& grazing, orbit::Touch touch) {
  std::optional<Point> point =
      solver.correct(grazing.orbit, FixedParameter{0}, {.tolerance = 1e-12});
  if (!point) return std::nullopt;
  solver.survey(*point);
  for (const Clearance& clearance : clearances(solver, *point)) {
    if (clearance.kind == Kind::approach && is_at(point->encounters[clearance.index], touch) &&
        clearance.rate < 0) {
      point->reverse();
    }
  }
  return point;
}

std::optional<Passage> graze(CurveSolver& solver, const Point& point, const Clearance& clearance) {
  const Encounter& apex = point.encounters[clearance.index];
  const bool leaves = clearance.kind == Kind::depth;
  std::vector<Anchor> anchors = leaves ? without_visit(point.orbit, apex) : anchors_of(point.orbit);
  if (anchors.empty()) return std::nullopt;
  if (!leaves && apex.segment == Encounter::kUntied) {
    insert_anchor(anchors, {Tie::apex, apex.surface, apex.phase,
                            anchors[segment_at(point.orbit, apex.phase)].modes});
  }

  CurveSolver touching(solver.engine(), CurveKind::grazing_locus, solver.ranges(), point.orbit);
  const std::optional<Zero> zero =
      pin_down(touching, solver.resample(point, anchors).orbit(), point, clearance);
  if (!zero) return std::nullopt;
  const orbit::Touch touch = touching.touch(zero->point.orbit).value();
  // Where the far side's field carries the orbit away from the surface, no short visit exists.
  return Passage{
      special_station(touching, solver, *zero, PointKind::grazing),
      leaves ? leave_surface(solver, zero->point, touch) : open_visit(solver, zero->point, touch),
      leaves ? EndReason::no_convergence : EndReason::sliding};
}

std::optional<Passage> swap_crossings(CurveSolver& solver, const Point& point, int k) {
  std::vector<Anchor> anchors = anchors_of(point.orbit);
  const auto next = (k + 1) % std::ssize(anchors);
  const Anchor first = anchors[k];
  if (first.tie != Tie::crossing || anchors[next].tie != Tie::crossing) return std::nullopt;
  std::vector<double> levels =
      levels_at(solver.equations(), point.orbit, segment_end(point.orbit, k));
  for (double& level : levels) level = std::abs(level);
  const int second =
      static_cast<int>(std::min_element(levels.begin(), levels.end()) - levels.begin());
  if (second == first.surface) return std::nullopt;

  const std::uint64_t after = *first.modes ^ bit(second);
  anchors[k] = {Tie::crossing, second, first.phase, after ^ bit(first.surface)};
  anchors.erase(anchors.begin() + next);
  const int last =
      insert_anchor(anchors, {Tie::crossing, first.surface, first.phase + kShortestSegment, after});
  return Passage{
      std::nullopt,
      solver.settle(solver.resample(point, anchors).orbit(), FixedDuration{last - 1, last}),
      EndReason::sliding};
}

// The parent has a multiplier -1 over its span, and the side branch runs along that variation.
std::optional<Passage> reach_parent(CurveSolver& solver, const Point& point,
                                    const Clearance& clearance) {
  const orbit::Resampler folded = fold_onto_parent(solver, point);
  const PointKind kind =
      folded.orbit().mesh.span.half ? PointKind::branch_point : PointKind::period_doubling;
  CurveSolver parent(solver.engine(), locus_of(kind), solver.ranges(), folded.orbit());
  const orbit::Orbit guess =
      with_variation(parent, folded.orbit(), folded.carry(point.motion).data());
  const std::optional<Zero> zero = pin_down(parent, guess, point, clearance);
  if (!zero) return std::nullopt;
  Passage passage{special_station(parent, solver, *zero, kind), std::nullopt};
  // Over the side branch's own period, a doubling's multipliers are squared.
  if (kind == PointKind::period_doubling) {
    passage.station->multipliers = orbit::floquet_multipliers(zero->point.multipliers, {1, true});
  }
  return passage;
}

}  // namespace

orbit::Resampler fold_onto_parent(const CurveSolver& solver, const Point& point) {
  std::vector<Anchor> anchors = anchors_of(point.orbit);
  anchors.resize((anchors.size() + 1) / 2);
  return solver.resample(point, anchors,
                         parent_span(solver.engine().model(), point.orbit.mesh.span));
}

std::optional<Passage> find_passage(CurveSolver& solver, const Point& point,
                                    const std::vector<Clearance>& clearances) {
  for (const Clearance& clearance : clearances) {
    const double limit = closed_below(solver, clearance.kind);
    if (limit == 0 || clearance.rate >= 0 || clearance.size >= limit) continue;
    std::optional<Passage> passage;
    if (clearance.kind == Kind::segment) {
      passage = swap_crossings(solver, point, clearance.index);
    } else if (solver.kind() != CurveKind::branch) {
      passage = Passage{};  // The multipliers jump at grazing, so no locus goes on.
    } else if (clearance.kind == Kind::asymmetry) {
      passage = reach_parent(solver, point, clearance);
    } else {
      passage = graze(solver, point, clearance);
    }
    if (passage) return passage;
  }
  return std::nullopt;
}

}  // namespace graze::continuation
