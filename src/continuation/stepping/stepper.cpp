#include "continuation/stepping/stepper.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/early_end.hpp"
#include "continuation/events/margin_transition.hpp"
#include "continuation/events/marks.hpp"
#include "continuation/events/transition.hpp"
#include "continuation/newton/domain.hpp"

namespace graze::continuation {

Stepper::Stepper(CurveSolver& solver, const Solution& start, const FollowOptions& options,
                 std::vector<CurvePoint>& points)
    : solver_(solver),
      options_(options),
      scale_(options.in_passing ? 1 : solver.engine().settings.step_scale),
      criteria_(solver, points),
      here_(start),
      proximities_(proximities(solver, start)),
      detector_(solver, start),
      step_(options.first_step * scale_) {}

CurveEnd Stepper::run() {
  const auto position = [&] {
    return describe_position(solver_.engine().model(), solver_.ranges(), here_.orbit.parameters);
  };
  try {
    criteria_.add(point_at_end(solver_, here_, options_.marks));
    for (criteria_.check_limits(here_); !criteria_.ended(); criteria_.check_limits(here_)) {
      limit_mesh();
      if (step_ > kStep.creeping || arclength_ == 0) solver_.engine().outside_domain.reset();
      if (!here_.margins && (nears_sticking_ || solver_.minds_margins())) mind_margins();
      if (!take(find_transition(solver_, here_, proximities_))) advance();
    }
  } catch (const std::runtime_error& error) {
    return early_end(EndReason::internal_error, position(), error.what());
  }
  solver_.limit_intervals(solver_.engine().settings.most_intervals);
  CurveEnd end{criteria_.ended().value(), {}};
  if (!end.early() && end.reason != EndReason::chatter) return end;
  if (end.reason == EndReason::no_convergence &&
      criteria_.runs_away(here_, kStep.unbounded_if_stuck))
    end.reason = EndReason::unbounded;
  return solver_.wants(here_)
             ? early_end(end.reason, position(), undefined_function(solver_.engine()))
             : CurveEnd{};
}

// Outside the windows, the mesh may not grow far beyond what it needed inside.
void Stepper::limit_mesh() {
  int limit = solver_.engine().settings.most_intervals;
  if (most_inside_ == 0 || solver_.wants(here_)) {
    most_inside_ = std::max(most_inside_, here_.orbit.mesh.intervals());
  } else {
    limit = std::min(limit, std::max(kStep.intervals_outside, kStep.growth_outside * most_inside_));
  }
  solver_.limit_intervals(limit);
}

// From a point that shares no mesh with the one before it.
void Stepper::start_afresh(Solution point) {
  here_ = std::move(point);
  proximities_ = proximities(solver_, here_);
  cubic_ = {};
  steps_on_mesh_ = 0;
}

void Stepper::mind_margins() {
  solver_.mind_margins(here_);
  proximities_ = proximities(solver_, here_);
}

bool Stepper::take(std::optional<Transition> transition) {
  if (!transition) return false;
  if (!here_.margins && !transition->onward && transition->reason != EndReason::junction) {
    mind_margins();
    std::optional<Transition> other = pass_margins(solver_, here_, proximities_, kTransition.stuck);
    if (other || transition->reason == EndReason::sliding) return take(std::move(other));
  }
  if (++transitions_in_a_row_ > kTransition.most_in_a_row)
    transition = {{}, {}, EndReason::no_convergence};
  const auto add_marks = [&](const Solution& side, const std::vector<double>& from,
                             const std::vector<double>& to) {
    for (CurvePoint& mark : points_beside(solver_, side, here_, from, to, options_.marks)) {
      mark.arclength = arclength_;
      criteria_.add(std::move(mark));
    }
  };
  std::vector<double> corner = here_.orbit.parameters;  // A curve's point lacks the hidden ones.
  if (transition->curve_point)
    std::ranges::copy(transition->curve_point->orbit.value().parameters, corner.begin());
  if (here_.margins && transition->onward) add_marks(here_, here_.orbit.parameters, corner);
  if (transition->curve_point) {
    // As the forcing slows, a body stops ever more often. Those changes count as turns.
    if (transition->curve_point->special == PointKind::sticking)
      criteria_.count_step(solver_.wants(here_), 1);
    transition->curve_point->arclength = arclength_;
    transition->curve_point->corner_peak = transition->onward && here_.rise > kEvent.test_noise &&
                                           transition->onward->rise < -kEvent.test_noise;
    criteria_.add(std::move(*transition->curve_point));
  }
  if (transition->onward) {
    if (here_.margins) add_marks(*transition->onward, corner, transition->onward->orbit.parameters);
    start_afresh(std::move(*transition->onward));
    detector_ = EventDetector(solver_, here_);
    step_ = options_.first_step * scale_;
  } else {
    criteria_.end(transition->reason);
  }
  return true;
}

// Takes one step, as much shorter than planned as it has to be.
void Stepper::advance() {
  stride_ = options_.in_passing || !solver_.wants(here_) ? kStep.stride_outside : scale_;
  step_ = std::min({step_, kStep.longest * stride_ / std::max(here_.speed, kStep.least_speed),
                    longest_step(proximities_, 1, scale_)});

  if (step_ > kStep.leaps[0]) leap_below_ = kStep.stuck;
  for (double most_growth = kStep.most_growth; step_ >= kStep.shortest; most_growth = 1) {
    const Verdict verdict = attempt();
    step_ *= std::min(verdict.factor, verdict.accepted ? most_growth : kStep.after_rejection);
    if (verdict.accepted || criteria_.is_out_of_work() || (nears_sticking_ && !here_.margins))
      return;
    if (step_ < kStep.shortest_before_end && solver_.system().ends_at(solver_, here_))
      return criteria_.end(EndReason::junction);
    if (!verdict.hides_something && leap()) return;
    if (solver_.mesh_is_full() && step_ < kStep.shortest_on_full_mesh) break;
  }
  if (!here_.margins && solver_.exact() && slides_at_a_crossing(solver_.equations(), here_.orbit)) {
    step_ = kStep.stuck;
    return mind_margins();
  }
  if (here_.margins && take(pass_margins(solver_, here_, proximities_, kTransition.stuck))) return;
  criteria_.end(solver_.mesh_is_full() ? EndReason::mesh_limit : EndReason::no_convergence);
}

// Beside a singular point rounding error is magnified, and bends the shortest steps most. A longer
// one may get clear. It is judged like any other.
bool Stepper::leap() {
  const auto is_one = [](auto z) { return std::abs(z - 1.0) < kEvent.on_unit_circle; };
  if (step_ > leap_below_ || leaps_ == kStep.most_leaps ||
      std::ranges::none_of(here_.multipliers, is_one))
    return false;
  const double planned = step_;
  leap_below_ = planned * kStep.leap_again;
  cubic_ = {};
  for (const double length : kStep.leaps) {
    step_ = length;
    if (length >= longest_step(proximities_, 1, scale_) || !attempt().accepted) continue;
    ++leaps_;
    return true;
  }
  step_ = planned;
  return false;
}

// Predicts and corrects, and sees whether the step has the shape of a smooth curve.
Stepper::Verdict Stepper::attempt() {
  orbit::Orbit guess = cubic_.orbit_at(here_, step_, solver_.free());
  solver_.system().normalise(solver_, guess, here_.orbit);
  std::optional<Solution> next =
      solver_.correct(std::move(guess), Hyperplane{cubic_.direction_at(here_, step_)},
                      {.tolerance = kNewton.share_of_step * step_ * here_.speed});
  if (!next || !solver_.system().is_genuine(solver_, *next)) return {};
  Cubic cubic(here_, *next, solver_.free());
  const double leeway = std::min(stride_, kStep.most_leeway);
  const double distortion =
      std::max(cubic.turning_angle() / (kStep.turning_angle * leeway),
               std::sqrt(cubic.chord_deviation() / (kStep.chord_deviation * leeway)));
  if (!(distortion < kStep.accepted_excess) || cubic.length() > kStep.longest_correction * step_)
    return {false,
            std::max(kStep.least_factor, std::min(kStep.safety / distortion, kStep.halving))};

  solver_.assess(*next);
  if (next->obeys_switches) return judge(std::move(*next), std::move(cubic), distortion);
  nears_sticking_ = !next->margins && slides_at_a_crossing(solver_.equations(), next->orbit);
  return {};
}

// Keeps a well-shaped step unless it may have passed over something.
Stepper::Verdict Stepper::judge(Solution next, Cubic cubic, double distortion) {
  std::vector<Proximity> ahead = proximities(solver_, next);
  if (cubic.length() >
      kStep.most_growth * longest_step(ahead, -1, scale_) + kStep.shortest_monitored)
    return {false, kStep.halving};
  if (!solver_.exact() && cubic.length() > kStep.shortest_monitored &&
      skips_a_layer(here_, proximities_, next, ahead))
    return {false, kStep.halving};
  std::optional<Solution> refined;
  if (next.worst_coarseness > allowed_coarseness(next, cubic)) {
    refined = on_better_mesh(next);
    if (!refined) return {};
  }

  const Solution& best = refined ? *refined : next;
  const bool wanted =
      solver_.wants(here_, cubic.length() / 2) || solver_.wants(best, cubic.length() / 2);
  const Step step{here_, next, cubic, solver_.system().tests(best), best.multipliers, wanted};
  const bool monitoring = !options_.in_passing && step.distance() > kStep.shortest_monitored;
  const double risk = monitoring ? detector_.risk(step) : 0;
  const double factor = std::min(1 / distortion, std::sqrt(kStep.risk / risk));
  if (risk > 1) return {false, std::max(factor, kStep.least_factor), true};
  if (!record(step, best)) return {};

  if (refined) {
    step_ *= next.speed / refined->speed;
    start_afresh(std::move(*refined));
  } else {
    here_ = std::move(next);
    cubic_ = std::move(cubic);
    proximities_ = std::move(ahead);
    if (!criteria_.ended() && !criteria_.leaves_ranges(here_)) keep_mesh_fit();
  }
  return {true, std::max(factor, kStep.halving)};
}

// The point beyond the end of the search is not even stepped from.
double Stepper::allowed_coarseness(const Solution& next, const Cubic& cubic) const {
  if (solver_.wants(here_, cubic.length()) || solver_.wants(next, cubic.length())) return 1;
  return criteria_.leaves_ranges(next) ? model::kInfinity : kStep.coarse_outside;
}

bool Stepper::record(const Step& step, const Solution& end) {
  std::optional<std::vector<Event>> events =
      options_.in_passing ? std::vector<Event>() : detector_.events(step);
  if (!events) return false;
  const auto turns = static_cast<int>(events->size());
  std::optional<std::vector<CurvePoint>> within =
      points_within_step(solver_, step, std::move(*events), options_.marks);
  if (!within) return false;

  for (CurvePoint& curve_point : *within) {
    curve_point.arclength += arclength_;
    criteria_.add(std::move(curve_point));
  }
  arclength_ += step.distance();
  CurvePoint last = point_at_end(solver_, end, options_.marks);
  last.arclength = arclength_;
  criteria_.add(std::move(last));
  transitions_in_a_row_ = 0;
  criteria_.count_step(step.wanted, turns);
  detector_.accept(step);
  return true;
}

std::optional<Solution> Stepper::on_better_mesh(const Solution& point) {
  std::optional<Solution> moved = solver_.remesh(point, Hyperplane{}, 0);
  for (int round = 1; moved && moved->worst_coarseness > 1 && round < kNewton.mesh_rounds; ++round)
    moved = solver_.remesh(*moved, Hyperplane{}, round);
  if (moved && (moved->worst_coarseness > 1 || !moved->obeys_switches)) moved.reset();
  return moved;
}

// Changes the mesh before it fails, and now and then tries a smaller one.
void Stepper::keep_mesh_fit() {
  const std::vector<orbit::Breakpoint> breakpoints = solver_.deserved_breakpoints(here_);
  const bool same_segments = has_breakpoints(here_.orbit, breakpoints);
  const bool nearly_too_coarse = here_.worst_coarseness > kStep.remesh_above;
  const int intervals = here_.orbit.mesh.intervals();
  if (same_segments && !nearly_too_coarse &&
      (++steps_on_mesh_ < kStep.steps_on_mesh || intervals == model::kLanes))
    return;
  steps_on_mesh_ = 0;

  // Interpolation alone will do, unless its error would show in the next step.
  if (same_segments && step_ > kStep.interpolation_margin * solver_.mesh_tolerance()) {
    orbit::Frame frame = solver_.design(here_, breakpoints);
    const int wanted = frame.mesh.intervals();
    if ((!nearly_too_coarse && wanted >= intervals) || wanted > solver_.most_intervals()) return;
    const orbit::Resampler moved(solver_.equations(), here_.orbit, std::move(frame));
    cubic_.carry(moved);
    solver_.carry(here_, moved);
  } else if (!same_segments || nearly_too_coarse) {
    std::optional<Solution> moved = on_better_mesh(here_);
    if (!moved) return;
    step_ *= here_.speed / moved->speed;
    start_afresh(std::move(*moved));
  }
}

}  // namespace graze::continuation
