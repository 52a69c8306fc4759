#include "continuation/start/guesses.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/systems/catalogue.hpp"
#include "orbit/adaptation/controls.hpp"
#include "simulation/motions/sampling.hpp"

namespace graze::continuation {
namespace {

using orbit::Orbit;
using orbit::Side;

Solution unassessed(Orbit orbit) {
  Solution rough;
  rough.orbit = std::move(orbit);
  rough.coarseness.assign(rough.orbit.mesh.intervals(), orbit::kMesh.target_coarseness);
  rough.obeys_switches = false;
  return rough;
}

}  // namespace

Orbit on_fitting_mesh(Engine& engine, const Range& vary, Orbit sampled) {
  const CurveSolver solver = branch_solver(engine, vary, sampled);
  Solution rough = unassessed(std::move(sampled));
  rough.encounters = find_encounters(solver.equations(), rough.orbit, !solver.minds_margins());
  // Time integration has given it its exact events.
  if (solver.minds_margins()) rough.margins.emplace();
  return solver.resample(rough, solver.deserved_breakpoints(rough)).orbit();
}

std::optional<Orbit> flown(Engine& engine, const Range& vary, const Orbit& guess, int periods) {
  const simulation::State state = orbit::state_at(guess, 0);
  if (!std::ranges::all_of(state, [](double x) { return std::isfinite(x); })) return std::nullopt;
  const std::vector<double> parameters = plain(engine.model(), guess).parameters;
  simulation::Integrator integrator =
      engine.integrator(parameters, vary.parameter, engine.state_space(parameters, {}));
  std::optional<Orbit> motion =
      sampled_orbit(integrator, parameters[vary.parameter], state, periods, guess.mesh.degree);
  return motion ? std::optional(with_hidden_parameters(engine.model(), std::move(*motion)))
                : std::nullopt;
}

std::optional<Orbit> without_one_way_slips(Engine& engine, const Range& vary, const Orbit& guess) {
  if (guess.mesh.holds() == 0) return std::nullopt;
  std::vector<orbit::Breakpoint> all = breakpoints_of(guess);
  const auto is_ever = [&](int surface, Side side) {
    return std::ranges::any_of(all, [&](const orbit::Breakpoint& each) {
      return each.mode.value().side(surface) == side;
    });
  };
  const CurveSolver solver = branch_solver(engine, vary, guess);
  bool changed = false;
  for (const orbit::FreeOffset& offset : solver.equations().free_offsets()) {
    const auto& [one, other] = offset.bounds;
    const bool friction = one.gauge == orbit::Gauge::reaction;
    const bool one_way =
        friction ? is_ever(one.surface, Side::on) != is_ever(one.surface, Side::off)
                 : is_ever(one.surface, Side::held) != is_ever(other.surface, Side::held);
    if (!one_way) continue;
    changed = true;
    const Side side = friction ? Side::held : Side::off;
    for (orbit::Breakpoint& each : all)
      each.mode = each.mode.value().with(one.surface, side).with(other.surface, side);
  }
  if (!changed) return std::nullopt;

  std::vector<orbit::Breakpoint> kept;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (solver.equations().is_impact(all[k].event) ||
        all[k].mode != all[(k + all.size() - 1) % all.size()].mode)
      kept.push_back(all[k]);
  }
  if (kept.empty()) kept = {{{}, all[0].phase, all[0].mode}};
  return solver.resample(unassessed(guess), kept).orbit();
}

bool may_leave_an_offset_free(Engine& engine, const Range& vary, const Orbit& sampled) {
  const Orbit guess = with_hidden_parameters(engine.model(), sampled);
  return !branch_solver(engine, vary, guess).equations().free_offsets(guess.mesh).empty() ||
         without_one_way_slips(engine, vary, guess);
}

}  // namespace graze::continuation
