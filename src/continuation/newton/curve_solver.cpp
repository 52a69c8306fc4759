#include "continuation/newton/curve_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "expression/invariant.hpp"
#include "orbit/adaptation/coarseness.hpp"
#include "orbit/equations/equal_parts.hpp"

namespace graze::continuation {

using orbit::Orbit;

namespace {

// If the system needs the extra parameter, that is put first in `ranges`.
orbit::Formulation formulate(const model::Model& model, const DefiningSystem& system,
                             const Orbit& seed, std::vector<Range>& ranges) {
  if (const auto extra = system.extra_range(orbit::extra_parameter(model)))
    ranges.insert(ranges.begin(), *extra);
  orbit::Formulation formulation{model.is_exact(seed.parameters), seed.mesh.span.half,
                                 system.variation()};
  formulation.turns = seed.mesh.span.turns;
  formulation.holds = seed.mesh.holds();
  for (const Range& range : ranges) formulation.free.push_back(range.parameter);
  if (formulation.exact) {
    formulation.twins =
        orbit::find_twins(model, with_hidden_parameters(model, seed).parameters, formulation.free);
  }
  return formulation;
}

orbit::Vector of_length_one(orbit::Vector direction, const Metric& metric) {
  const double length = metric.norm(direction);
  for (double& value : direction) value /= length;
  return direction;
}

}  // namespace

CurveSolver::CurveSolver(Engine& engine, const DefiningSystem& system, std::vector<Range> ranges,
                         const Orbit& seed)
    : engine_(&engine),
      system_(&system),
      ranges_(std::move(ranges)),
      equations_(&engine.equations(formulate(engine.model(), system, seed, ranges_))),
      scales_(engine, ranges_, seed) {
  allow_for(seed);
}

void CurveSolver::allow_for(const Orbit& orbit) {
  if (const std::uint64_t added = orbit.mesh.holds() & ~equations_->formulation().holds) {
    orbit::Formulation wider = equations_->formulation();
    wider.holds |= added;
    equations_ = &engine_->equations(wider);
  }
  minds_margins_ = minds_margins_ || !equations_->only_crosses() ||
                   std::ranges::any_of(orbit.mesh.segments, [](const orbit::Segment& segment) {
                     return segment.touch.gauge != orbit::Gauge::none;
                   });
}

void CurveSolver::mind_margins(Solution& point) {
  if (const std::optional<orbit::Touch> own = touch(point.orbit))
    point.orbit.mesh.segments[own->segment].touch = {own->gauge, own->surface, own->arriving};
  minds_margins_ = true;
  judge_switching(point);
}

// Of a family of orbits, that is taken which is equally far from both its ends. It is the one that
// remains when the family shrinks to a point, as the joint begins to slip. Over half a period the
// symmetry picks the same.
std::vector<orbit::Pin> CurveSolver::pins(const Orbit& guess) const {
  std::vector<orbit::Pin> all;
  if (guess.mesh.span.half) return all;
  for (const orbit::FreeOffset& offset : equations_->free_offsets(guess.mesh)) {
    const auto state = std::ranges::find_if(
        offset.states, [&](int c) { return std::ranges::count(all, c, &orbit::Pin::state) == 0; });
    if (state == offset.states.end() || offset.bounds[1].gauge == orbit::Gauge::none) continue;
    std::array<orbit::Touch, 2> nearest;
    for (int end = 0; end < 2; ++end) {
      const orbit::Condition& bound = offset.bounds[end];
      double least = model::kInfinity;
      nearest[end] = {0, bound.surface, bound.gauge};
      for (int k = 0; k < std::ssize(guess.starts); ++k) {
        const double room = (bound.gauge == orbit::Gauge::level ? -1 : 1) *
                            equations_->gauge(bound.gauge, bound.surface)
                                .at(node_at(state_at_start(guess, k), guess.starts[k],
                                            guess.mesh.segments[k].mode, guess.parameters));
        if (room < least) std::tie(least, nearest[end].segment) = std::pair(room, k);
      }
    }
    const int n = equations_->model_states();
    for (int block = 0; block * n < guess.states; ++block) {
      if (equations_->is_periodic(block)) all.push_back({block * n + *state, nearest});
    }
  }
  return all;
}

orbit::Constraints CurveSolver::constraints(const Orbit& guess, const Metric& metric,
                                            const Closure& closure) const {
  orbit::Constraints all{touch(guess), system_->normalising_rows(guess, metric), pins(guess)};
  if (auto row = closing_row(metric, closure)) all.rows.push_back(std::move(*row));
  return all;
}

bool CurveSolver::wants(const Solution& point, double margin) const {
  for (int k = 0; k <= leading(); ++k) {
    const Range& range = ranges_[k];
    const double value = point.orbit.parameters[range.parameter];
    const double outside = std::abs(value - std::clamp(value, range.low, range.high));
    if (range.cuts && outside > margin * point.parameter_scale(k)) return false;
  }
  return true;
}

std::optional<Solution> DefiningSystem::correct(CurveSolver& solver, Orbit guess,
                                                const Closure& closure,
                                                const Effort& effort) const {
  std::optional<Solution> point(std::in_place);
  point->orbit = std::move(guess);
  if (!solver.solve(*point, nullptr, closure, effort)) return std::nullopt;
  if (std::holds_alternative<Isolated>(closure)) {
    solver.snap_to_zero(*point, false);
    return point;
  }
  orbit::LinearSolver& linear = solver.engine().corrector().solver();
  linear.solve_tangent(point->tangent.data());
  point->orientation = linear.determinant_sign();
  if (!solver.finish_tangent(*point)) point.reset();
  return point;
}

double CurveSolver::newton_tolerance(const Effort& effort) const {
  return std::max(
      std::min({effort.tolerance, kNewton.share_of_tolerance * mesh_tolerance(), kNewton.loosest}),
      kNewton.tightest);
}

bool CurveSolver::solve(Solution& point, const orbit::Constraints* rows, const Closure& closure,
                        const Effort& effort) {
  if (scales_.is_stiff()) point.orbit = on_nodes(std::move(point.orbit), true);
  const Orbit& guess = point.orbit;
  allow_for(guess);
  engine_->heartbeat();
  engine_->work += guess.mesh.intervals();
  const Metric metric = metric_at(guess);
  held_ = rows != nullptr ? *rows : constraints(guess, metric, closure);
  if (held_.count() < equations_->free_count()) return false;  // It has nowhere to touch.
  orbit::Collocation& problem = engine_->problem();
  Corrector& corrector = engine_->corrector();
  problem.pose(*equations_, guess, held_);

  orbit::Vector& unknowns = point.tangent;
  const Corrector::Options options{metric.scales, newton_tolerance(effort), effort.max_iterations,
                                   effort.rough, effort.only_if_linear};
  const bool converged = corrector.solve(problem, options, unknowns);
  if (!converged) {
    if (corrector.left_domain())
      orbit::unflatten(unknowns.data(), free(), engine_->outside_domain.emplace(point.orbit));
    return false;
  }
  // What is fixed is so to the last bit. A rounding error would grow under extrapolation.
  const orbit::Layout& layout = metric.layout();
  const bool fixed_start = !point.orbit.mesh.has_events();
  if (fixed_start) unknowns[layout.start(0)] = point.orbit.starts[0];
  // Breakpoints that have run off by whole periods have met a singular matrix, and no solution.
  if (std::abs(unknowns[layout.start(0)] - point.orbit.starts[0]) >
      kNewton.most_laps * point.orbit.mesh.span.length())
    return false;
  if (const auto* fixed = std::get_if<FixedParameter>(&closure)) {
    unknowns[layout.parameter(fixed->k)] = point.orbit.parameters[free()[fixed->k]];
  }
  orbit::unflatten(unknowns.data(), free(), point.orbit);
  point.metric = metric_at(point.orbit);
  point.multipliers = span_multipliers(*equations_, point.orbit, corrector.solver());
  return true;
}

bool CurveSolver::finish_tangent(Solution& point) const {
  if (!point.orbit.mesh.has_events()) point.tangent[point.metric.layout().start(0)] = 0;
  keep_in_step(*equations_, point.orbit, point.tangent);
  const double shrink = 1 / point.metric.norm(point.tangent);
  if (!std::isnormal(shrink)) return false;
  for (double& value : point.tangent) value *= shrink;
  point.motion = point.metric.at_fixed_phases(point.orbit, point.tangent);
  point.speed = std::sqrt(point.metric.plain_dot(point.motion, point.motion));
  snap_to_zero(point, true);
  return true;
}

void CurveSolver::snap_to_zero(Solution& point, bool on_curve) const {
  std::vector<int> small;
  for (int c = 0; c < equations_->model_states(); ++c) {
    if (scales_.is_negligible(point, c) && !(on_curve && Scales::changes_along_curve(point, c)))
      small.push_back(c);
  }
  if (small.empty()) return;
  const Orbit& orbit = point.orbit;
  const int size = field_size(orbit.mesh);
  model::Buffer values = orbit.values;
  for (const int c : small) std::fill_n(&values[static_cast<std::size_t>(c) * size], size, 0.0);
  const model::Buffer phases = node_phases(orbit);
  orbit::ModeFields modes;
  modes.spread(orbit.mesh, equations_->surfaces(), orbit.mesh.degree + 1);
  model::Tape& rates = equations_->rates();
  rates.run(modes.in({size, values.data(), size, phases.data(), nullptr, orbit.parameters.data()}));
  for (const int c : small) {
    for (int node = 0; node < size; ++node) {
      if (rates.column(c).at(node) != 0) return;
    }
  }
  point.orbit.values = std::move(values);
}

void CurveSolver::judge_switching(Solution& point) const {
  point.encounters = find_encounters(*equations_, point.orbit, !minds_margins_);
  if (!minds_margins_) {
    point.obeys_switches = !exact() || obeys_switches(*equations_, point.orbit, point.encounters);
    return;
  }
  point.margins = find_margins(*equations_, point.orbit, point.metric.scales.data(),
                               point.motion.empty() ? nullptr : point.tangent.data());
  point.obeys_switches = point.margins->hold(mesh_tolerance());
}

void CurveSolver::assess(Solution& point) const {
  orbit::Coarseness found = coarseness(engine_->problem(), engine_->corrector().solver(),
                                       point.orbit, point.metric.scales, mesh_tolerance());
  point.coarseness = std::move(found.ratios);
  point.needs_damped_nodes = found.damped && !point.orbit.mesh.damped;
  judge_switching(point);
  point.worst_coarseness = orbit::MeshDesigner(point.orbit, point.coarseness, point.encounters,
                                               exact(), mesh_tolerance())
                               .worst_coarseness();
  if (point.needs_damped_nodes)
    point.worst_coarseness = std::max(point.worst_coarseness, kNewton.nearly_fine);
}

std::vector<orbit::Breakpoint> CurveSolver::deserved_breakpoints(const Solution& point) const {
  std::vector<orbit::Breakpoint> chosen =
      point.margins ? choose_breakpoints(*equations_, point.orbit, point.encounters, *point.margins,
                                         touch(point.orbit).has_value(), mesh_tolerance())
                    : choose_breakpoints(point.orbit, point.encounters, exact(), mesh_tolerance());
  return has_breakpoints(point.orbit, chosen) && (point.margins || point.obeys_switches)
             ? breakpoints_of(point.orbit)
             : chosen;
}

orbit::Frame CurveSolver::design(const Solution& point,
                                 const std::vector<orbit::Breakpoint>& breakpoints,
                                 const std::optional<orbit::Span>& span) const {
  orbit::Frame frame = orbit::MeshDesigner(point.orbit, point.coarseness, point.encounters, exact(),
                                           mesh_tolerance())
                           .design(breakpoints, span.value_or(point.orbit.mesh.span));
  frame.mesh.damped = frame.mesh.damped || point.needs_damped_nodes;
  if (equations_->has_modes()) assign_modes(*equations_, point.orbit, breakpoints, frame);
  return frame;
}

void CurveSolver::carry(Solution& point, const orbit::Resampler& moved) const {
  GRAZE_CHECK(moved.keeps_segments());
  const model::Buffer before = mesh_phases(point.orbit);
  const model::Buffer after = mesh_phases(moved.orbit());
  // Coarseness is in proportion to an interval's length.
  model::Buffer coarseness(after.size() - 1);
  for (std::size_t j = 0; j < coarseness.size(); ++j) {
    const int old = orbit::place_of(before, (after[j] + after[j + 1]) / 2).interval;
    coarseness[j] =
        point.coarseness[old] * (after[j + 1] - after[j]) / (before[old + 1] - before[old]);
  }
  point.coarseness = std::move(coarseness);
  point.worst_coarseness = *std::max_element(point.coarseness.begin(), point.coarseness.end());
  for (orbit::Encounter& e : point.encounters) e.place = orbit::place_of(after, e.phase);
  point.tangent = moved.carry(point.tangent);
  point.orbit = moved.orbit();
  point.metric = metric_at(point.orbit);
  point.motion = point.metric.at_fixed_phases(point.orbit, point.tangent);
}

int CurveSolver::most_intervals() const {
  // What the IntervalSolver keeps for each, or that of a small system at most.
  const orbit::Sparsity& sparsity = equations_->sparsity();
  const double states = equations_->states();
  const double degree = engine_->settings.degree;
  const double entries = sparsity.velocities <= 2 ? states * states * degree * degree
                                                  : sparsity.fill.count * degree * degree +
                                                        4 * states * (states + 4 * degree);
  return std::min(
      interval_limit_,
      static_cast<int>(std::min(kNewton.most_intervals, kNewton.most_matrix_entries / entries)));
}

std::optional<Solution> CurveSolver::remesh(const Solution& point, const Closure& closure,
                                            int round) {
  // The sum of the intervals' coarseness is about the number that are needed.
  mesh_is_full_ = std::reduce(point.coarseness.begin(), point.coarseness.end()) > most_intervals();
  engine_->mesh_was_full = engine_->mesh_was_full || mesh_is_full_;
  if (mesh_is_full_) return std::nullopt;
  const std::vector<orbit::Breakpoint> breakpoints = deserved_breakpoints(point);
  const bool stuck =
      round >= (point.worst_coarseness < kNewton.nearly_fine ? kNewton.designs_if_nearly_fine
                                                             : kNewton.designs);
  orbit::Frame frame =
      stuck && !point.needs_damped_nodes && point.obeys_switches && point.worst_coarseness > 1 &&
              (round >= kNewton.designs || has_breakpoints(point.orbit, breakpoints))
          ? orbit::MeshDesigner(point.orbit, point.coarseness, point.encounters, exact(),
                                mesh_tolerance())
                .refine()
          : design(point, breakpoints);
  mesh_is_full_ = frame.mesh.intervals() > most_intervals();
  const auto is_finite = [](double phase) { return std::isfinite(phase); };
  if (mesh_is_full_ || !std::ranges::all_of(frame.starts, is_finite) ||
      !std::ranges::all_of(frame.mesh.fractions, is_finite))
    return std::nullopt;
  const orbit::Resampler moved(*equations_, point.orbit, std::move(frame));

  const bool stays =
      std::holds_alternative<Isolated>(closure) || std::holds_alternative<FixedParameter>(closure);
  const bool same_segments = moved.keeps_segments();
  const orbit::Vector heading =
      stays ? orbit::Vector() : moved.carry(same_segments ? point.tangent : point.motion);
  std::optional<Solution> result = correct(moved.orbit(), stays ? closure : Hyperplane{heading});
  if (!result) return std::nullopt;
  assess(*result);
  if (!stays && !same_segments && result->metric.plain_dot(result->motion, heading) < 0)
    result->reverse();
  return result;
}

std::optional<Solution> CurveSolver::correct_and_adapt(Orbit guess, const Closure& closure,
                                                       Effort effort) {
  mesh_is_full_ = false;
  std::optional<Solution> point = correct(std::move(guess), closure, effort);
  if (point) assess(*point);
  for (int round = 0; point && round < kNewton.mesh_rounds; ++round) {
    // Breakpoints are worth a few rounds, but a mesh is also good without the best ones. Margins do
    // not tell which events an orbit lacks, so one that breaks them on a good mesh is given up.
    if (point->worst_coarseness <= 1 && (point->obeys_switches || point->margins) &&
        (round >= kNewton.breakpoint_rounds ||
         has_breakpoints(point->orbit, deserved_breakpoints(*point)))) {
      if (!point->obeys_switches) break;
      return point;
    }
    point = remesh(*point, closure, round);
  }
  return std::nullopt;
}

orbit::LinearSolver& CurveSolver::factor_at(const Orbit& orbit, const Metric& metric) {
  held_ = constraints(orbit, metric, FixedParameter{leading()});
  return factor_at(orbit, metric, held_);
}

orbit::LinearSolver& CurveSolver::factor_at(const Orbit& orbit, const Metric& metric,
                                            const orbit::Constraints& rows) {
  allow_for(orbit);
  orbit::Collocation& problem = engine_->problem();
  problem.pose(*equations_, orbit, rows);
  orbit::Vector residual(metric.layout().size());
  problem.evaluate(problem.first_guess().data(), residual.data());
  orbit::LinearSolver& linear = engine_->corrector().solver();
  linear.factor(problem, metric.scales);
  return linear;
}

orbit::Multipliers CurveSolver::multipliers_at(const Orbit& orbit) {
  const orbit::LinearSolver& linear = factor_at(orbit, metric_at(orbit));
  return span_multipliers(*equations_, orbit, linear);
}

// One step of inverse iteration.
orbit::Vector CurveSolver::null_direction(const Orbit& orbit, int choice) {
  const Metric metric = metric_at(orbit);
  orbit::Vector rhs(metric.layout().size());
  for (int c = 0; c < orbit.states; ++c)
    rhs[metric.layout().mesh_value(c, 0)] =
        metric.scales[c] * std::sin(1.0 + choice + (2.0 + choice * choice) * c);
  orbit::Vector response(rhs.size());
  factor_at(orbit, metric).solve(rhs.data(), response.data());
  return of_length_one(std::move(response), metric);
}

// At a fold the fixed parameter makes the matrix all but singular, yet the direction is right.
orbit::Vector CurveSolver::tangent_at(const Orbit& orbit) {
  const Metric metric = metric_at(orbit);
  orbit::Vector response(metric.layout().size());
  factor_at(orbit, metric).solve_tangent(response.data());
  return of_length_one(std::move(response), metric);
}

std::optional<Solution> CurveSolver::resume(const Orbit& orbit) {
  return correct_and_adapt(orbit, Hyperplane{tangent_at(orbit)});
}

}  // namespace graze::continuation
