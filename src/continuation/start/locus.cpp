#include "continuation/start/locus.hpp"

#include <algorithm>

#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"

namespace graze::continuation {

std::optional<Path> trace_locus(Engine& engine, PointKind kind, const std::vector<Range>& ranges,
                                const orbit::Orbit& seed, const std::vector<double>& marks) {
  const orbit::Orbit orbit = with_hidden_parameters(engine.model(), seed);
  CurveSolver solver(engine, locus_system(engine, ranges[0], kind, orbit), ranges, orbit);
  const std::optional<Solution> start = solver.system().start(solver, orbit);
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

}  // namespace graze::continuation
