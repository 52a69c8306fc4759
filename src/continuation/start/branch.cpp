#include "continuation/start/branch.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/newton/cubic.hpp"
#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/proximity.hpp"
#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {
namespace {

using orbit::Orbit;

// Branch switching: the first point of a side branch, a little way along the null direction of
// `singular`.
std::optional<Solution> step_aside(CurveSolver& solver, const Orbit& singular, double sense) {
  Solution base;
  base.orbit = singular;
  base.tangent = solver.null_direction(singular);
  if (sense < 0) base.reverse();
  for (const double distance : kStep.aside) {
    const Orbit guess = Cubic().orbit_at(base, distance, solver.free());
    if (auto point = solver.correct_and_adapt(guess, Hyperplane{base.tangent},
                                              {.max_iterations = kNewton.iterations_at_start}))
      return point;
  }
  return std::nullopt;
}

// Whether two halves of a side branch are images under some symmetry, known or not. Such halves
// pass the same located points with the same multipliers.
bool is_image(const Path& first, const Path& second) {
  const auto located_points = [](const Path& path) {
    std::vector<const CurvePoint*> found;
    for (const CurvePoint& point : path.points) {
      if (point.located && path.contains(point)) found.push_back(&point);
    }
    return found;
  };
  const auto alike = [](const CurvePoint* a, const CurvePoint* b) {
    return a->special == b->special &&
           is_same_point({a->fingerprint.coordinates, {}}, {b->fingerprint.coordinates, {}}) &&
           (a->special || have_same_multipliers(a->multipliers, b->multipliers));
  };
  return std::ranges::equal(located_points(first), located_points(second), alike);
}

}  // namespace

std::optional<Path> trace_branch(Engine& engine, const Range& vary, const Orbit& seed,
                                 const std::vector<double>& marks) {
  const Orbit orbit = with_hidden_parameters(engine.model(), seed);
  CurveSolver solver = branch_solver(engine, vary, orbit);
  const double value = orbit.parameters[vary.parameter];
  const auto first_point = [&] {
    std::optional<Solution> point;
    if (value == vary.low || value == vary.high || !marks.empty())
      point = solver.correct_and_adapt(orbit, FixedParameter{0});
    return point ? point : solver.system().start(solver, orbit);
  };
  std::optional<Solution> start = first_point();
  if (start && solver.scales().learn(*start, vary)) start = first_point();
  if (!start) return std::nullopt;
  // Beside a fold there may be another very close, and the first step has no history to show it.
  return follow(
      solver, *start,
      {.first_step = std::abs(start->slope(0)) < kStep.fold_slope ? kStep.first_beside_fold
                                                                  : kStep.first_on_branch,
       .marks = marks});
}

std::optional<Path> trace_parent(Engine& engine, const Range& vary, const Orbit& junction) {
  // Just beside the junction, the parent is the only orbit near it.
  Orbit beside = with_hidden_parameters(engine.model(), junction);
  beside.parameters[vary.parameter] += kStep.beside_junction * (vary.high - vary.low);
  const auto start =
      branch_solver(engine, vary, beside).correct_and_adapt(beside, FixedParameter{0});
  return trace_branch(engine, vary, start ? plain(engine.model(), start->orbit) : junction);
}

std::vector<Path> trace_side_branches(Engine& engine, const Range& vary, PointKind kind,
                                      const Orbit& parent) {
  Orbit singular = with_hidden_parameters(engine.model(), parent);
  const bool doubles = kind == PointKind::period_doubling || parent.mesh.span.half;
  if (doubles) {
    singular = over_twice_the_span(branch_solver(engine, vary, singular).equations(), singular);
  }
  CurveSolver solver = branch_solver(engine, vary, singular);
  std::vector<Path> paths;
  for (const double sense : {1.0, -1.0}) {
    const std::optional<Solution> start = step_aside(solver, singular, sense);
    if (start) {
      paths.push_back(
          follow(solver, *start, {.both_ways = false, .first_step = kStep.first_from_special}));
      // It begins at the parent's own point, which the parent lists.
      Solution origin = *start;
      origin.orbit = singular;
      CurvePoint first = make_curve_point(solver, origin, true);
      paths.back().points.insert(paths.back().points.begin(), std::move(first));
      if (paths.back().closed()) paths.back().points.erase(paths.back().points.begin());
    }
    // The other half is the same orbits shifted or mirrored, or has been reached already.
    if (doubles || (start && paths.back().closed())) break;
  }
  if (paths.size() == 2 && is_image(paths[0], paths[1])) paths.pop_back();
  return paths;
}

std::optional<NearbyOrbit> nearby_orbit(Engine& engine, const Range& vary, const Orbit& from,
                                        const std::vector<double>& parameters, double along) {
  const Orbit orbit = with_hidden_parameters(engine.model(), from);
  CurveSolver solver = branch_solver(engine, vary, orbit);
  const std::optional<Solution> start = solver.resume(orbit);
  if (!start) return std::nullopt;
  Orbit guess = Cubic().orbit_at(*start, along, solver.free());
  for (int k = 0; k < std::ssize(parameters); ++k) {
    if (k != vary.parameter) guess.parameters[k] = parameters[k];
  }
  const std::optional<Solution> point = solver.correct_and_adapt(
      guess, Hyperplane{start->tangent}, {.max_iterations = kNewton.iterations_at_start});
  if (!point) return std::nullopt;
  return NearbyOrbit{plain(engine.model(), point->orbit), orbit::outputs_of(point->orbit),
                     unstable_count(point->multipliers) == 0};
}

}  // namespace graze::continuation
