#include "continuation/start/branch.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/newton/cubic.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/proximity.hpp"
#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {

using orbit::Orbit;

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
  if (start && solver.scales().learn(*start)) start = first_point();
  if (!start) return std::nullopt;
  // Beside a fold or a peak there may be another zero of its test function very close, and the
  // first step has no history to show it.
  const bool beside = std::abs(start->slope(0)) < kStep.fold_slope ||
                      (start->rise != 0 && std::abs(start->rise) < kEvent.least_change);
  return follow(
      solver, *start,
      {.first_step = beside ? kStep.first_beside_fold : kStep.first_on_branch, .marks = marks});
}

std::optional<Path> trace_parent(Engine& engine, const Range& vary, const Orbit& junction) {
  // Just beside the junction, the parent is the only orbit near it. If it grazes there, it keeps
  // its segments on one side only.
  for (const double sense : {1, -1}) {
    Orbit beside = junction;
    beside.parameters[vary.parameter] += sense * kStep.beside_junction * (vary.high - vary.low);
    if (const auto start = orbit_on_least_span(engine, vary, beside))
      return trace_branch(engine, vary, *start);
  }
  return trace_branch(engine, vary, junction);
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
  return NearbyOrbit{plain(engine.model(), point->orbit), engine.outputs_of(point->orbit),
                     unstable_count(point->multipliers) == 0};
}

}  // namespace graze::continuation
