#include "continuation/start/first_orbit.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/events/transition.hpp"
#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"
#include "orbit/adaptation/controls.hpp"

namespace graze::continuation {
namespace {

using orbit::Orbit;

constexpr Effort kFromAfar{.max_iterations = kNewton.iterations_from_afar, .rough = true};

Orbit constant_orbit(Engine& engine, const std::vector<double>& parameters,
                     std::span<const double> state) {
  const model::Model& model = engine.model();
  const bool at_origin = std::all_of(state.begin(), state.end(), [](double x) { return x == 0; });
  const orbit::Span span{1, model.odd_symmetry && at_origin};
  orbit::Frame frame = orbit::uniform_frame(span, engine.settings.degree, model::kLanes);
  Orbit constant = with_hidden_parameters(
      model, {frame.mesh, static_cast<int>(state.size()), {}, frame.starts, parameters});
  for (const double value : state) {
    constant.values.insert(constant.values.end(), orbit::field_size(frame.mesh), value);
  }
  if (model.is_exact(parameters)) {
    assign_modes(engine.equations({true, span.half}), constant, {orbit::Breakpoint{}}, frame);
    constant.mesh = frame.mesh;
  }
  return constant;
}

// A sampled motion on a mesh whose segments start at its switches, so that Newton's method sees
// them.
Orbit on_fitting_mesh(Engine& engine, const Range& vary, Orbit sampled) {
  const CurveSolver solver = branch_solver(engine, vary, sampled);
  Solution rough;
  rough.orbit = std::move(sampled);
  rough.coarseness.assign(rough.orbit.mesh.intervals(), orbit::kMesh.target_coarseness);
  rough.encounters = find_encounters(solver.equations(), rough.orbit);
  rough.obeys_switches = false;
  return solver.resample(rough, solver.deserved_breakpoints(rough)).orbit();
}

// Solves with the range's parameter fixed, and shortens the span for as long as the orbit repeats.
std::optional<Orbit> solve_on_least_span(Engine& engine, const Range& range, const Orbit& guess,
                                         Effort effort) {
  CurveSolver solver = branch_solver(engine, range, guess);
  std::optional<Solution> point = solver.correct_and_adapt(guess, FixedParameter{0}, effort);
  if (!point) return std::nullopt;
  // The next solver would take rounding errors for the orbit, and refine its mesh to resolve them.
  solver.snap_to_zero(*point, false);

  std::optional<Orbit> simpler;
  if (const std::optional<orbit::Span> least = shorter_span(solver, *point)) {
    const orbit::Frame frame = orbit::uniform_frame(*least, guess.mesh.degree, 64 * least->periods);
    simpler = on_fitting_mesh(engine, range,
                              orbit::Resampler(solver.equations(), point->orbit, frame).orbit());
  } else if (has_parents_symmetry(solver, *point)) {
    simpler = restrict_to_parent(solver, *point).orbit();
  }
  if (simpler) simpler = solve_on_least_span(engine, range, *simpler, {});
  return simpler.value_or(point->orbit);
}

Range forcing_range(const Engine& engine) {
  return {orbit::forcing_parameter(engine.model()), 0, 1};
}

// A homotopy, from either end of a range until the parameter is at its high end.
std::optional<Orbit> follow_to_high_end(Engine& engine, const Range& range, const Orbit& from) {
  CurveSolver solver = branch_solver(engine, range, from);
  std::optional<Solution> start = solver.correct(from, FixedParameter{0});
  if (!start) return std::nullopt;
  solver.scales().learn(*start);
  start = solver.correct_and_adapt(from, FixedParameter{0});
  if (!start) return std::nullopt;
  if (from.parameters[range.parameter] == range.high) start->reverse();
  Path path = follow(solver, *start, {.both_ways = false, .in_passing = true});
  if (path.points.size() < 2 || path.points.back().coordinates[0] != range.high)
    return std::nullopt;
  return with_hidden_parameters(engine.model(), path.points.back().orbit.value());
}

// At rest, friction is the stiffer the sharper it is smoothed, and the mesh grows with it. So the
// forcing is turned up under a blunter law, which is then sharpened.
std::optional<Orbit> by_way_of_blunter_switches(Engine& engine, Orbit rest, int intervals) {
  const std::optional<int> smoothing = engine.model().smoothing_parameter();
  if (!smoothing || engine.model().is_exact(rest.parameters) || intervals < kNewton.stiff_rest)
    return std::nullopt;
  double& log10_p = rest.parameters[*smoothing];
  const Range sharpness{*smoothing, log10_p - std::log10(intervals / kNewton.blunt_rest), log10_p};
  log10_p = sharpness.low;
  const Range forcing = forcing_range(engine);
  std::optional<Orbit> found = solve_on_least_span(engine, forcing, rest, kFromAfar);
  if (!found || 2 * found->mesh.intervals() > intervals) return std::nullopt;
  found = follow_to_high_end(engine, forcing, *found);
  return found ? follow_to_high_end(engine, sharpness, *found) : std::nullopt;
}

std::optional<Orbit> turn_up_forcing(Engine& engine, Orbit rest) {
  const Range forcing = forcing_range(engine);
  rest.parameters[forcing.parameter] = 0;
  const std::optional<Orbit> equilibrium = solve_on_least_span(engine, forcing, rest, kFromAfar);
  if (!equilibrium) return std::nullopt;
  if (auto found = by_way_of_blunter_switches(engine, rest, equilibrium->mesh.intervals()))
    return found;
  return follow_to_high_end(engine, forcing, *equilibrium);
}

}  // namespace

std::optional<Orbit> orbit_from_rest(Engine& engine, const Range& vary,
                                     const std::vector<double>& parameters,
                                     std::span<const double> state) {
  const Orbit rest = constant_orbit(engine, parameters, state);
  // Where the response is all but linear, Newton's method arrives at once, and at the same orbit.
  std::optional<Orbit> found = solve_on_least_span(engine, vary, rest, {.only_if_linear = true});
  if (!found) {
    found = turn_up_forcing(engine, rest);
    // From beside the origin, too, it may have come to a symmetric orbit.
    if (found && parent_span(engine.model(), found->mesh.span))
      found = solve_on_least_span(engine, vary, *found, {}).value_or(*found);
  }
  if (!found) return std::nullopt;
  return plain(engine.model(), *found);
}

std::optional<Orbit> orbit_born_with(Engine& engine, const Range& vary, const Orbit& known) {
  const std::optional<Orbit> other = follow_to_high_end(
      engine, forcing_range(engine), with_hidden_parameters(engine.model(), known));
  return other ? orbit_on_least_span(engine, vary, plain(engine.model(), *other)) : std::nullopt;
}

std::optional<Orbit> orbit_on_least_span(Engine& engine, const Range& vary, const Orbit& guess) {
  const std::optional<Orbit> found =
      solve_on_least_span(engine, vary, with_hidden_parameters(engine.model(), guess), {});
  return found ? std::optional(plain(engine.model(), *found)) : std::nullopt;
}

std::optional<Orbit> orbit_from_samples(Engine& engine, const Range& vary, Orbit sampled) {
  const Orbit guess =
      on_fitting_mesh(engine, vary, with_hidden_parameters(engine.model(), std::move(sampled)));
  const std::optional<Orbit> found = solve_on_least_span(engine, vary, guess, kFromAfar);
  return found ? std::optional(plain(engine.model(), *found)) : std::nullopt;
}

std::optional<Orbit> orbit_near(Engine& engine, const Range& vary,
                                const std::vector<double>& parameters,
                                const std::function<std::vector<double>(double)>& guess) {
  constexpr int kIntervals = 32;
  const orbit::Frame frame = orbit::uniform_frame({}, engine.settings.degree, kIntervals);
  Orbit sampled{
      frame.mesh, static_cast<int>(engine.model().states.size()), {}, frame.starts, parameters};
  const model::Buffer phases = orbit::node_phases(sampled);
  sampled.values.resize(phases.size() * sampled.states);
  for (std::size_t node = 0; node < phases.size(); ++node) {
    const std::vector<double> state = guess(phases[node]);
    for (std::size_t c = 0; c < state.size(); ++c)
      sampled.values[c * phases.size() + node] = state[c];
  }
  return orbit_from_samples(engine, vary, std::move(sampled));
}

std::optional<Orbit> unsmoothed_orbit(Engine& engine, const Range& vary, const Orbit& smoothed) {
  const model::Model& model = engine.model();
  Orbit guess = with_hidden_parameters(model, smoothed);
  guess.parameters[model.smoothing_parameter().value()] = model::kInfinity;
  guess = on_fitting_mesh(engine, vary, std::move(guess));
  const std::optional<Solution> point = branch_solver(engine, vary, guess).resume(guess);
  if (!point) return std::nullopt;
  return plain(model, point->orbit);
}

}  // namespace graze::continuation
