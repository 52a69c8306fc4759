#include "continuation/events/event_detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "continuation/events/locator.hpp"
#include "continuation/events/reduction_error.hpp"

namespace graze::continuation {

EventDetector::EventDetector(CurveSolver& solver, const Solution& start)
    : solver_(&solver), tests_(solver.system().tests(start)), multipliers_(start.multipliers) {}

int EventDetector::monitored(const Step& step) const {
  // A multiplier that is infinite says nothing, and changes its sign at a fold.
  const bool finite = step.multipliers.empty() || !std::isinf(step.multipliers[0].real());
  return step.wanted && finite ? solver_->system().test_count() : kTurn + 1;
}

bool EventDetector::changes(const Step& step, int test) const {
  const double a = tests_[test];
  const double b = step.tests[test];
  if (test >= monitored(step) || std::signbit(a) == std::signbit(b)) return false;
  if (std::abs(a) + std::abs(b) > kEvent.least_change) return true;
  // A smaller change counts if it goes on as it came from above the noise.
  if (!before_ || std::abs((*before_)[test]) < kEvent.test_noise) return false;
  const double ratio = (b - a) / step.distance() / ((a - (*before_)[test]) / before_distance_);
  return ratio > 0.5 && ratio < 2;
}

int EventDetector::net_crossings(const Step& step) const {
  return std::abs(unstable_count(step.multipliers) - unstable_count(multipliers_));
}

// Along a side branch through a pitchfork the parameter turns, as at a fold, but no multiplier
// crosses. A fold with a branch point beside it looks the same but for that. A locus on side
// branches turns likewise where those are born.
bool EventDetector::passes_pitchfork(const Step& step) const {
  return step.flips() && changes(step, kTurn) &&
         (solver_->kind() != CurveKind::branch || net_crossings(step) == 0);
}

bool EventDetector::hides_crossing_multipliers(const Step& step) const {
  if (monitored(step) <= kPlusOne) return false;
  int explained = 0;
  for (const Test test : {kPlusOne, kMinusOne, kUnitPair, kUnitPair})
    explained += changes(step, test) ? 1 : 0;
  return net_crossings(step) > explained;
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
// come back, in a bend that no earlier point shows. So may any in a first step. A second point
// beside the end gives its slope.
double EventDetector::arrival_risk(const Step& step, bool near_turn) const {
  const auto has_fallen = [&](int test) {
    if (near_turn && test == kPlusOne) return false;
    return (!before_ && test != kTurn) ||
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
    if (net_crossings(step) == 0 && fall < kEvent.near_turn &&
        std::abs(step.tests[kPlusOne]) < kEvent.double_zero * fall * std::abs(tests_[kPlusOne]))
      return kEvent.risk_at_pitchfork;
  }
  if (passes_pitchfork(step) && step.cubic.length() > kEvent.shortest_pitchfork_step) {
    if (step.cubic.length() < kEvent.pitchfork_step) return 0;
    // The next step is to pass it, or to end half such a step before it.
    const double ahead = step.cubic.length() * tests_[kTurn] / (tests_[kTurn] - step.tests[kTurn]);
    const double wanted =
        std::max(ahead - kEvent.pitchfork_step / 2,
                 ahead < kEvent.pitchfork_reach ? kStep.safety * kEvent.pitchfork_step : 0);
    return std::max(kEvent.risk_at_pitchfork,
                    kStep.risk * std::pow(step.cubic.length() / wanted, 2));
  }
  if (step.cubic.length() > kEvent.branch_point_step &&
      (step.flips() || hides_crossing_multipliers(step))) {
    return kEvent.risk_of_jump;
  }
  // One pair may have gone in and another come out, which changes no sign and no count.
  if (monitored(step) > kPlusOne && multipliers_.size() > 2 &&
      step.cubic.length() > kEvent.branch_point_step &&
      std::max(gone_inside(multipliers_, step.multipliers),
               gone_inside(step.multipliers, multipliers_)) > net_crossings(step))
    return kEvent.risk_of_exchange;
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

std::optional<Event> EventDetector::locate_event(const Step& step, const Crossing& crossing) const {
  const auto& [function, a, b, singular, name] = crossing;
  std::optional<Zero> zero;
  if (!singular && a != 0) zero = locate(*solver_, step.from, a, step.to, b, function);
  const bool solved = zero.has_value();
  if (a == 0) {  // It has just left the noise, on the other side.
    const double reach = step.cubic.length() * kEvent.least_change / std::abs(b);
    zero = {step.from, 0, std::abs(step.from.rate(solver_->leading())) * reach};
  }
  if (!zero && step.cubic.length() >
                   (passes_pitchfork(step) ? kEvent.pitchfork_step : kEvent.branch_point_step))
    return std::nullopt;
  if (!zero) zero = interpolate(*solver_, step.from, a, step.to, b);

  Event event{zero->point, {}};
  const std::optional<PointKind> kind = name(zero->point);
  if (kind && solved && step.wanted) refine(*solver_, *zero, function);
  if (kind == PointKind::branch_point) {
    // An interpolated point has the metric of an end of the step, where no state need be small.
    zero->point.metric = solver_->metric_at(zero->point.orbit);
    solver_->snap_to_zero(zero->point, false);
  }
  event.curve_point = make_curve_point(*solver_, zero->point, true);
  event.curve_point.special = kind;
  event.curve_point.sense = b > a ? 1 : -1;
  event.curve_point.error = zero->error;
  if (kind && step.wanted && solved) {
    event.curve_point.reduction_error = reduction_error(*solver_, *zero, function);
  } else if (kind && step.wanted) {
    // Newton's method fails at the point itself, but the place of a value beside it moves alike.
    event.curve_point.reduction_error = reduction_error(
        *solver_, {step.from, (b - a) / step.cubic.length()},
        [&](const Solution& point) { return crossing.function(point) - crossing.before; });
  }
  return event;
}

std::optional<Event> EventDetector::locate_event(const Step& step, Test test) const {
  const DefiningSystem& system = solver_->system();
  const bool pitchfork = test == kTurn && passes_pitchfork(step);
  std::optional<Event> event = locate_event(
      step, {[&](const Solution& point) { return system.tests(point)[test]; }, tests_[test],
             step.tests[test], step.flips() && (test <= kPlusOne || test == kRise),
             [&](const Solution& point) {
               return system.name(*solver_, {test, step.from, point, step.to, pitchfork});
             }});
  if (event) event->curve_point.ends_curve = pitchfork || (test == kTurn && system.ends_at_turns());
  return event;
}

// Multipliers move fastest about a fold. A test function that is much nearer to zero there than at
// either end of the step may pass through zero and come back.
bool EventDetector::shows_a_dip(const Step& step, const Solution& within) const {
  if (monitored(step) <= kMinusOne || step.cubic.length() < kEvent.branch_point_step) return false;
  const Tests between = solver_->system().tests(within);
  for (int test = kMinusOne; test < monitored(step); ++test) {
    const double a = tests_[test];
    const double b = step.tests[test];
    if (a * b > 0 && std::copysign(1.0, a) * between[test] <
                         kEvent.dip * std::min(std::abs(a), std::abs(b)) - kEvent.test_noise)
      return true;
  }
  return false;
}

// Multipliers that cross together cancel in the test functions, which are products. But the k-th
// largest modulus is continuous too, and passes 1 as the number of unstable multipliers passes k.
// These zeros take the place of all events but a fold.
bool EventDetector::add_by_rank(const Step& step, std::vector<Event>& found) const {
  const int before = unstable_count(multipliers_);
  const int after = unstable_count(step.multipliers);
  std::vector<Event> crossings;
  std::vector<Test> tests;
  for (int rank = std::min(before, after); rank < std::max(before, after); ++rank) {
    const std::complex<double> outside = (after > before ? step.multipliers : multipliers_)[rank];
    const Test test = std::abs(outside.imag()) > kEvent.real ? kUnitPair
                      : outside.real() > 0                   ? kPlusOne
                                                             : kMinusOne;
    const auto excess = [rank](const orbit::Multipliers& all) { return excess_modulus(all[rank]); };
    std::optional<Event> event = locate_event(
        step, {[&](const Solution& point) { return excess(point.multipliers); },
               excess(multipliers_), excess(step.multipliers), test == kPlusOne,
               [&](const Solution& point) {
                 return solver_->system().name(*solver_, {test, step.from, point, step.to});
               }});
    if (!event) return false;
    crossings.push_back(std::move(*event));
    tests.push_back(test);
  }

  std::erase_if(found,
                [](const Event& event) { return event.curve_point.special != PointKind::fold; });
  // One multiplier at +1 is a fold's own. An odd number of them with no change of orientation means
  // a fold too, whose turn has fallen into the next step or the last.
  const auto at_plus_one = std::ranges::count(tests, kPlusOne);
  if (at_plus_one > 0 && (!found.empty() || (at_plus_one % 2 == 1 &&
                                             step.from.orientation * step.to.orientation > 0))) {
    const Fingerprint fold =
        found.empty() ? crossings[0].curve_point.fingerprint : found[0].curve_point.fingerprint;
    std::vector<double> distances(tests.size(), model::kInfinity);
    for (std::size_t k = 0; k < tests.size(); ++k) {
      if (tests[k] == kPlusOne)
        distances[k] = distance_to_chord(crossings[k].curve_point.fingerprint, fold, fold);
    }
    crossings.erase(crossings.begin() + (std::ranges::min_element(distances) - distances.begin()));
  }
  for (Event& event : crossings) {
    const auto is_it = [&](const Event& known) {
      return is_same_located_point(known.curve_point, event.curve_point);
    };
    if (std::ranges::none_of(found, is_it)) found.push_back(std::move(event));
  }
  return true;
}

std::optional<std::vector<Event>> EventDetector::events(const Step& step) const {
  std::vector<Event> found;
  int explained = 0;
  for (const Test test : {kTurn, kPlusOne, kMinusOne, kUnitPair}) {
    if (!changes(step, test) || (test == kPlusOne && (!step.flips() || changes(step, kTurn))))
      continue;
    std::optional<Event> event = locate_event(step, test);
    if (!event || shows_a_dip(step, event->point)) return std::nullopt;
    if (event->curve_point.special) explained += test == kUnitPair ? 2 : 1;
    found.push_back(std::move(*event));
  }
  if (monitored(step) > kPlusOne && net_crossings(step) > explained && !add_by_rank(step, found))
    return std::nullopt;
  // At a pitchfork an output is stationary by symmetry, and the side branch ends.
  if (changes(step, kRise) && !std::signbit(tests_[kRise]) && !passes_pitchfork(step)) {
    std::optional<Event> peak = locate_event(step, kRise);
    if (!peak) return std::nullopt;
    found.push_back(std::move(*peak));
  }
  return found;
}

void EventDetector::accept(const Step& step) {
  Tests next = step.tests;
  for (int test = 0; test < monitored(step); ++test) {
    has_sign_[test] = has_sign_[test] || std::abs(tests_[test]) > kEvent.least_change;
    // A change of sign within the noise is held back until it proves to be one.
    if (has_sign_[test] && std::signbit(next[test]) != std::signbit(tests_[test]) &&
        !changes(step, test))
      next[test] = std::copysign(0.0, tests_[test]);
  }
  before_ = std::exchange(tests_, next);
  before_distance_ = step.distance();
  multipliers_ = step.multipliers;
}

}  // namespace graze::continuation
