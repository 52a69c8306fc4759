#include "continuation/start/locus.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"

namespace graze::continuation {

std::optional<Path> trace_locus(Engine& engine, PointKind kind, const std::vector<Range>& ranges,
                                const orbit::Orbit& seed, const std::vector<double>& marks) {
  const orbit::Orbit orbit = with_hidden_parameters(engine.model(), seed);
  CurveSolver solver(engine, locus_system(engine, ranges[0], kind, orbit), ranges, orbit);
  std::optional<Solution> start = solver.system().start(solver, orbit);
  // The locus may run all but parallel to the first parameter's axis, as a narrow tongue's edge
  // does.
  if (!start && ranges.size() == 2) {
    CurveSolver across(engine, solver.system(), {ranges[1], ranges[0]}, orbit);
    if (const std::optional<Solution> point = solver.system().start(across, orbit))
      start = solver.correct_and_adapt(point->orbit, FixedParameter{solver.leading()});
  }
  if (!start) return std::nullopt;
  return follow(solver, *start, {.first_step = kStep.first_from_special, .marks = marks});
}

std::optional<orbit::Orbit> orbit_on_locus(Engine& engine, PointKind kind,
                                           std::vector<Range> ranges, const orbit::Orbit& seed,
                                           double value) {
  Range& last = ranges.back();
  const double from = seed.parameters[last.parameter];
  if (from == value) return seed;
  last.search_low = std::min(from, value);
  last.search_high = std::max(from, value);
  const orbit::Orbit orbit = with_hidden_parameters(engine.model(), seed);
  CurveSolver solver(engine, locus_system(engine, ranges[0], kind, orbit), ranges, orbit);
  std::optional<Solution> start = solver.system().start(solver, orbit);
  if (!start) return std::nullopt;
  if (value < from) start->reverse();
  Path path = follow(solver, *start,
                     {.both_ways = false, .first_step = kStep.first_on_branch, .marks = {value}});
  if (path.points.empty() || path.points.back().coordinates[solver.leading()] != value)
    return std::nullopt;
  return std::move(path.points.back().orbit);
}

std::optional<PointKind> kind_at_resonance(Engine& engine, const Path& locus,
                                           const CurvePoint& end) {
  if (locus.kind != CurveKind::torus_locus || !locus.is_junction(end)) return std::nullopt;
  const Range& angle = locus.ranges[0];
  if (end.coordinates[0] == angle.search_high)
    return locus.span.half ? PointKind::branch_point : PointKind::period_doubling;
  if (end.coordinates[0] != angle.search_low) return std::nullopt;
  const orbit::Orbit orbit = with_hidden_parameters(engine.model(), end.orbit.value());
  const std::optional<Solution> point = branch_solver(engine, locus.ranges[1], orbit).resume(orbit);
  return point && std::abs(point->slope(0)) > kTransition.slope_at_resonance
             ? PointKind::branch_point
             : PointKind::fold;
}

}  // namespace graze::continuation
