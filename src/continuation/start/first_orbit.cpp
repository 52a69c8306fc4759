#include "continuation/start/first_orbit.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/events/transition.hpp"
#include "continuation/start/guesses.hpp"
#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"
#include "orbit/equations/natural_sizes.hpp"
#include "simulation/motions/sampling.hpp"
#include "simulation/motions/transient.hpp"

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

// An orbit that repeats, over a shorter span.
Orbit first_laps(const CurveSolver& solver, const Solution& point, const orbit::Span& span) {
  std::vector<orbit::Breakpoint> breakpoints = breakpoints_of(point.orbit);
  breakpoints.resize(
      std::max<std::size_t>(1, breakpoints.size() * span.periods / point.orbit.mesh.span.periods));
  return solver.resample(point, breakpoints, span).orbit();
}

// Whether an orbit with a free offset is symmetric but for that.
bool is_only_off_centre(const CurveSolver& solver, const Solution& point) {
  constexpr int kSamples = 8;
  const orbit::Span& span = point.orbit.mesh.span;
  if (span.periods % 2 == 0 || !parent_span(solver.engine().model(), span) ||
      solver.equations().free_offsets(point.orbit.mesh).empty())
    return false;
  const auto offset = [&](int sample, int c) {
    const double phase = sample * span.length() / (2 * kSamples);
    return state_at(point.orbit, phase)[c] + state_at(point.orbit, phase + span.length() / 2)[c];
  };
  for (int c = 0; c < point.orbit.states; ++c) {
    for (int k = 1; k < kSamples; ++k) {
      if (std::abs(offset(k, c) - offset(0, c)) > kTransition.asymmetry * point.metric.scales[c])
        return false;
    }
  }
  return true;
}

// Solves with the range's parameter fixed, and shortens the span for as long as the orbit repeats.
std::optional<Orbit> solve_on_least_span(Engine& engine, const Range& range, const Orbit& guess,
                                         Effort effort) {
  CurveSolver solver = branch_solver(engine, range, guess);
  std::optional<Solution> point = solver.correct_and_adapt(guess, FixedParameter{0}, effort);
  if (!point) return std::nullopt;
  // A body in free flight has no orbit, but rounding error finds one absurdly far from its wall.
  if (engine.model().has_barriers() && !point->multipliers.empty() &&
      std::ranges::all_of(point->multipliers,
                          [](auto z) { return std::abs(z - 1.0) < kNewton.free_flight; }))
    return std::nullopt;
  // A joint's slip one way only cannot repeat. Newton's method shrinks it to a singular touch.
  if (!guess.mesh.span.half && shortest_segment(point->orbit) < kTransition.stuck &&
      without_one_way_slips(engine, range, point->orbit))
    return std::nullopt;
  // The next solver would take rounding errors for the orbit, and refine its mesh to resolve them.
  solver.snap_to_zero(*point, false);

  std::optional<Orbit> simpler;
  if (const std::optional<orbit::Span> least = shorter_span(solver, *point)) {
    simpler = solver.minds_margins()
                  ? first_laps(solver, *point, *least)
                  : on_fitting_mesh(engine, range,
                                    orbit::Resampler(solver.equations(), point->orbit,
                                                     orbit::uniform_frame(*least, guess.mesh.degree,
                                                                          64 * least->periods))
                                        .orbit());
  } else if (has_parents_symmetry(solver, *point) || is_only_off_centre(solver, *point)) {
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

// A sharply smoothed friction law makes a gently forced body stick and slip, in very thin layers.
// So the forcing is turned up under a blunter law, which is then sharpened.
std::optional<Orbit> by_way_of_blunter_switches(Engine& engine, Orbit rest) {
  const std::optional<int> smoothing = engine.model().smoothing_parameter();
  if (!smoothing || engine.model().is_exact(rest.parameters)) return std::nullopt;
  const auto stiffness = [&] {
    return orbit::NaturalSizes(engine.plain_equations(rest.parameters), rest.parameters,
                               state_at_start(rest, 0))
        .radius();
  };
  const double sharp = stiffness();
  if (sharp < kNewton.stiff_rest) return std::nullopt;
  double& log10_p = rest.parameters[*smoothing];
  const Range sharpness{*smoothing, log10_p - std::log10(sharp / kNewton.blunt_rest), log10_p};
  log10_p = sharpness.low;
  if (!(2 * stiffness() < sharp)) return std::nullopt;
  const Range forcing = forcing_range(engine);
  std::optional<Orbit> found = solve_on_least_span(engine, forcing, rest, kFromAfar);
  if (found) found = follow_to_high_end(engine, forcing, *found);
  return found ? follow_to_high_end(engine, sharpness, *found) : std::nullopt;
}

std::optional<Orbit> turn_up_forcing(Engine& engine, Orbit rest) {
  const Range forcing = forcing_range(engine);
  rest.parameters[forcing.parameter] = 0;
  const std::optional<Orbit> equilibrium = solve_on_least_span(engine, forcing, rest, kFromAfar);
  if (!equilibrium) return std::nullopt;
  if (auto found = by_way_of_blunter_switches(engine, *equilibrium)) return found;
  return follow_to_high_end(engine, forcing, *equilibrium);
}

// Newton's method keeps the events of its guess. Where those prove wrong, time integration from
// what it has found gives others.
std::optional<Orbit> solve_with_new_events(Engine& engine, const Range& vary, Orbit guess) {
  for (int round = 0; round < kNewton.event_rounds; ++round) {
    if (const std::optional<Orbit> settled = without_one_way_slips(engine, vary, guess)) {
      if (std::optional<Orbit> found = solve_on_least_span(engine, vary, *settled, kFromAfar))
        return found;
    }
    guess = on_fitting_mesh(engine, vary, std::move(guess));
    if (std::optional<Orbit> found = solve_on_least_span(engine, vary, guess, kFromAfar))
      return found;
    CurveSolver solver = branch_solver(engine, vary, guess);
    if (!solver.minds_margins()) break;
    const std::optional<Solution> wrong = solver.correct(guess, FixedParameter{0}, kFromAfar);
    std::optional<Orbit> next =
        wrong ? flown(engine, vary, wrong->orbit, guess.mesh.span.periods) : std::nullopt;
    if (!next) break;
    guess = std::move(*next);
  }
  return std::nullopt;
}

// Whether a motion from rest does more than cross surfaces.
bool sticks_or_strikes(Engine& engine, const Range& vary, const Orbit& rest) {
  if (engine.model().has_barriers()) return true;
  if (!engine.model().is_exact(rest.parameters)) return false;
  const std::optional<Orbit> motion = flown(engine, vary, rest, 1);
  return motion && branch_solver(engine, vary, *motion).minds_margins();
}

// Rest may lie on a surface, where the law decides its mode, and no small forcing need lead away
// from it gently. So the motion is left to settle.
std::optional<Orbit> by_settling(Engine& engine, const Range& vary,
                                 const std::vector<double>& parameters,
                                 const simulation::State& state) {
  simulation::Integrator integrator =
      engine.integrator(parameters, vary.parameter, engine.state_space(parameters, state));
  const double value = parameters[vary.parameter];
  // A few periods mostly show the events already.
  const simulation::Flight early = first_periods(integrator, value, state);
  if (early.trouble != simulation::Trouble::none) return std::nullopt;
  std::optional<Orbit> found;
  const auto solve = [&](Orbit motion) {
    found = solve_with_new_events(engine, vary,
                                  with_hidden_parameters(engine.model(), std::move(motion)));
  };
  if (auto motion = early.has_chattered
                        ? std::nullopt
                        : sampled_orbit(integrator, value, early.state, 1, engine.settings.degree))
    solve(std::move(*motion));
  if (found) return found;
  for (Orbit& motion : settled_motions(integrator, value, {early.state}, 1, engine.settings.degree))
    solve(std::move(motion));
  // Chaos passes near unstable orbits.
  simulation::Flight flight{value, state};
  for (int period = 0; !found && period < kNewton.chaotic_guesses; ++period) {
    const simulation::State from = flight.state;
    flight.has_chattered = false;
    flight.phase = 0;
    integrator.fly(flight, simulation::kSettling.tolerance, [] { return false; });
    if (flight.trouble != simulation::Trouble::none) break;
    if (flight.has_chattered) continue;
    if (auto motion = sampled_orbit(integrator, value, from, 1, engine.settings.degree))
      solve(std::move(*motion));
  }
  return found;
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
  if (!found && sticks_or_strikes(engine, vary, rest))
    found = by_settling(engine, vary, parameters, {state.begin(), state.end()});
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
  const std::optional<Orbit> found = solve_with_new_events(
      engine, vary, with_hidden_parameters(engine.model(), std::move(sampled)));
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
  if (engine.plain_equations(parameters).only_crosses())
    return orbit_from_samples(engine, vary, std::move(sampled));
  const std::optional<Orbit> motion = flown(engine, vary, sampled, 1);
  return motion ? orbit_from_samples(engine, vary, plain(engine.model(), *motion)) : std::nullopt;
}

std::optional<Orbit> unsmoothed_orbit(Engine& engine, const Range& vary, const Orbit& smoothed) {
  const model::Model& model = engine.model();
  Orbit guess = with_hidden_parameters(model, smoothed);
  guess.parameters[model.smoothing_parameter().value()] = model::kInfinity;
  const auto solve = [&](Orbit rough) {
    rough = on_fitting_mesh(engine, vary, std::move(rough));
    return branch_solver(engine, vary, rough).resume(rough);
  };
  std::optional<Solution> point;
  if (engine.plain_equations(guess.parameters).only_crosses()) point = solve(guess);
  if (const auto motion =
          point ? std::nullopt : flown(engine, vary, guess, guess.mesh.span.periods))
    point = solve(*motion);
  if (!point) return std::nullopt;
  return plain(model, point->orbit);
}

}  // namespace graze::continuation
