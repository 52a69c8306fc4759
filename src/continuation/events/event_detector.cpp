#include "continuation/events/event_detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "continuation/events/locator.hpp"

namespace graze::continuation {

EventDetector::EventDetector(CurveSolver& solver, const Solution& start)
    : solver_(&solver),
      tests_(solver.system().tests(start)),
      unstable_(unstable_count(start.multipliers)) {}

int EventDetector::monitored(const Step& step) const {
  return step.wanted ? solver_->system().test_count() : kTurn + 1;
}

bool EventDetector::changes(const Step& step, int test) const {
  const double a = tests_[test];
  const double b = step.tests[test];
  return test < monitored(step) && std::signbit(a) != std::signbit(b) &&
         std::abs(a) + std::abs(b) > 10 * kEvent.test_noise;
}

// Along a side branch through a pitchfork the parameter turns, as at a fold.
bool EventDetector::passes_pitchfork(const Step& step) const {
  return solver_->kind() == CurveKind::branch && step.flips() && changes(step, kTurn);
}

bool EventDetector::hides_crossing_multipliers(const Step& step) const {
  if (monitored(step) <= kPlusOne) return false;
  int explained = 0;
  for (const Test test : {kPlusOne, kMinusOne, kUnitPair, kUnitPair})
    explained += changes(step, test) ? 1 : 0;
  return std::abs(step.unstable - unstable_) > explained;
}

// The leading parameter's change over the step is the integral of its rate, which gives that rate's
// bulge from this step alone.
double EventDetector::turn_risk(const Step& step) const {
  const int k = solver_->leading();
  const int index = solver_->free()[k];
  const double scale = step.to.parameter_scale(k);
  const double a = step.from.rate(k) / (scale * step.to.metric.norm(step.from.tangent));
  const double b = step.to.rate(k) / scale;
  const double change =
      (step.to.orbit.parameters[index] - step.from.orbit.parameters[index]) / scale;
  const double bulge = std::abs(3 * (a + b) - 6 * change / step.cubic.length());
  const double noise = kNewton.share_of_tolerance * solver_->mesh_tolerance() / step.cubic.length();
  return hiding_risk(a, b, kEvent.curvature_safety * std::max(0.0, bulge - noise));
}

// A function that ends a step much nearer to zero than it began may have just dipped through it and
// come back, in a bend that no earlier point shows. A second point beside the end gives its slope.
double EventDetector::arrival_risk(const Step& step, bool near_turn) const {
  const auto has_fallen = [&](int test) {
    return !(near_turn && test == kPlusOne) &&
           std::abs(step.tests[test]) <
               kEvent.steep_fall * std::abs(tests_[test]) - kEvent.test_noise;
  };
  bool any = false;
  for (int test = 0; test < monitored(step); ++test) any = any || has_fallen(test);
  if (!any) return 0;
  const double place = -kEvent.arrival_probe * step.cubic.length();
  const std::optional<Solution> beside =
      solver_->correct(step.cubic.orbit_at(step.to, place, solver_->free()),
                       Hyperplane{step.cubic.direction_at(step.to, place)},
                       {.tolerance = -kNewton.share_of_step * place * step.to.speed});
  if (!beside) return 0;
  const Tests at_end = solver_->system().tests(step.to);
  const Tests near_end = solver_->system().tests(*beside);
  const double stretch = step.distance() / (step.cubic.length() * step.to.speed);
  double worst = 0;
  for (int test = 0; test < monitored(step); ++test) {
    if (!has_fallen(test)) continue;
    const double bulge = stretch * (at_end[test] - near_end[test]) / kEvent.arrival_probe -
                         (at_end[test] - tests_[test]);
    worst = std::max(worst, hiding_risk(tests_[test], at_end[test], kEvent.arrival_safety * bulge));
  }
  return worst;
}

double EventDetector::risk(const Step& step) const {
  const double distance = step.distance();
  const bool near_turn =
      monitored(step) > kPlusOne && step.cubic.length() < kEvent.pitchfork_step &&
      std::abs(step.tests[kTurn]) < 2 * std::abs(step.tests[kTurn] - tests_[kTurn]);
  if (near_turn && step.cubic.length() > kEvent.shortest_pitchfork_step) {
    // There det(P - I) has a double zero, where at a fold it has a simple one.
    const double fall = std::abs(step.tests[kTurn] / tests_[kTurn]);
    if (fall < kEvent.near_turn &&
        std::abs(step.tests[kPlusOne]) < kEvent.double_zero * fall * std::abs(tests_[kPlusOne]))
      return kEvent.risk_at_pitchfork;
    if (passes_pitchfork(step)) return 0;
  }
  if (step.cubic.length() > kEvent.branch_point_step &&
      (step.flips() || hides_crossing_multipliers(step))) {
    return kEvent.risk_of_jump;
  }
  double worst = turn_risk(step);
  for (int test = 0; before_ && test < monitored(step); ++test) {
    if (near_turn && test == kPlusOne) continue;
    const double slope = (step.tests[test] - tests_[test]) / distance;
    const double earlier = (tests_[test] - (*before_)[test]) / before_distance_;
    const double bulge = (slope - earlier) * distance * distance / (distance + before_distance_);
    worst = std::max(worst,
                     hiding_risk(tests_[test], step.tests[test], kEvent.curvature_safety * bulge));
  }
  return worst > 1 ? worst : std::max(worst, arrival_risk(step, near_turn));
}

std::optional<Event> EventDetector::locate_event(const Step& step, Test test) const {
  const PointFunction function = [&](const Solution& point) {
    return solver_->system().tests(point)[test];
  };
  const double a = tests_[test];
  const double b = step.tests[test];
  std::optional<Zero> zero;
  if (!step.flips() || test > kPlusOne) zero = locate(*solver_, step.from, a, step.to, b, function);
  const bool solved = zero.has_value();
  if (!solved && step.cubic.length() >
                     (passes_pitchfork(step) ? kEvent.pitchfork_step : kEvent.branch_point_step))
    return std::nullopt;
  if (!solved) zero = interpolate(*solver_, step.from, a, step.to, b);

  Event event{zero->point, {}};
  const std::optional<PointKind> kind =
      solver_->system().name(*solver_, {test, step.from, zero->point, step.to});
  if (kind && solved && step.wanted) refine(*solver_, *zero, function);
  event.curve_point = make_curve_point(*solver_, zero->point, true);
  event.curve_point.special = kind;
  event.curve_point.pitchfork = test == kTurn && passes_pitchfork(step);
  event.curve_point.error = zero->error;
  return event;
}

std::optional<std::vector<Event>> EventDetector::events(const Step& step) const {
  std::vector<Event> found;
  for (const Test test : {kTurn, kPlusOne, kMinusOne, kUnitPair}) {
    if (!changes(step, test) || (test == kPlusOne && (!step.flips() || changes(step, kTurn))))
      continue;
    std::optional<Event> event = locate_event(step, test);
    if (!event) return std::nullopt;
    found.push_back(std::move(*event));
  }
  return found;
}

void EventDetector::accept(const Step& step) {
  before_ = std::exchange(tests_, step.tests);
  before_distance_ = step.distance();
  unstable_ = step.unstable;
}

}  // namespace graze::continuation
