#include "continuation/watch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "continuation/locator.hpp"
#include "continuation/turning_point.hpp"

namespace graze::continuation {
namespace {

// A test function's curvature is taken to be up to this many times what was seen.
constexpr double kSafety = 3;
// Two branches that pass closer than this are taken to cross.
constexpr double kBranchPointStep = 3e-5;
// A test function this large has the sign that it shows.
constexpr double kClear = 1e-5;

}  // namespace

Watch::Watch(CurveSolver& solver, const Point& start)
    : solver_(&solver),
      tests_(evaluate_tests(start)),
      unstable_(unstable_count(start.multipliers)) {}

int Watch::watched(const Step& step) const {
  return solver_->kind() == CurveKind::branch && step.wanted ? kTestCount : kTurn + 1;
}

bool Watch::changes(const Step& step, int test) const {
  const double a = tests_[test];
  const double b = step.tests[test];
  return test < watched(step) && std::signbit(a) != std::signbit(b) &&
         std::abs(a) + std::abs(b) > 10 * kTestNoise;
}

// At a fold the slope and det(P - I) change sign together. If only one does, the step has crossed
// another branch or, more often, has jumped to one that passes close by.
bool Watch::looks_like_branch_point(const Step& step) const {
  if (watched(step) <= kPlusOne || changes(step, kTurn) == changes(step, kPlusOne)) return false;
  const int other = changes(step, kTurn) ? kPlusOne : kTurn;
  return std::min(std::abs(tests_[other]), std::abs(step.tests[other])) > kClear;
}

bool Watch::hides_crossing_multipliers(const Step& step) const {
  if (watched(step) <= kPlusOne) return false;
  int explained = 0;
  for (const Test test : {kPlusOne, kMinusOne, kUnitPair, kUnitPair})
    explained += changes(step, test) ? 1 : 0;
  return std::abs(step.unstable - unstable_) > explained;
}

// The leading parameter's change over the step is the integral of its rate, which gives that rate's
// bulge from this step alone.
double Watch::turn_risk(const Step& step) const {
  const int k = solver_->leading();
  const int index = solver_->free()[k];
  const double scale = step.to.parameter_scale(k);
  const double a = step.from.rate(k) / (scale * step.to.metric.norm(step.from.tangent));
  const double b = step.to.rate(k) / scale;
  const double change =
      (step.to.orbit.parameters[index] - step.from.orbit.parameters[index]) / scale;
  const double bulge = std::abs(3 * (a + b) - 6 * change / step.cubic.length());
  const double noise = 0.1 * solver_->mesh_tolerance() / step.cubic.length();
  return hiding_risk(a, b, kSafety * std::max(0.0, bulge - noise));
}

double Watch::risk(const Step& step) const {
  const double distance = step.distance();
  if (distance > kBranchPointStep &&
      (looks_like_branch_point(step) || hides_crossing_multipliers(step))) {
    return 8;
  }
  double worst = turn_risk(step);
  for (int test = 0; before_ && test < watched(step); ++test) {
    const double slope = (step.tests[test] - tests_[test]) / distance;
    const double earlier = (tests_[test] - (*before_)[test]) / before_distance_;
    const double bulge = (slope - earlier) * distance * distance / (distance + before_distance_);
    worst = std::max(worst, hiding_risk(tests_[test], step.tests[test], kSafety * bulge));
  }
  return worst;
}

std::optional<PointKind> Watch::name(const Step& step, Test test, const Point& point) const {
  if (solver_->kind() == CurveKind::fold_locus) {
    return name_turn(*solver_, step.from, point, step.to);
  }
  if (solver_->kind() != CurveKind::branch) return std::nullopt;
  switch (test) {
    case kTurn:
      return PointKind::fold;
    case kPlusOne:
      return PointKind::branch_point;
    case kMinusOne:
      return point.orbit.mesh.span.half ? PointKind::branch_point : PointKind::period_doubling;
    default:
      // Two real multipliers whose product is 1 are no bifurcation.
      if (torus_angle(point.multipliers) == 0) return std::nullopt;
      return PointKind::torus;
  }
}

std::optional<Sighting> Watch::sight(const Step& step, Test test) const {
  const PointFunction function = [test](const Point& point) { return evaluate_tests(point)[test]; };
  const double a = tests_[test];
  const double b = step.tests[test];
  std::optional<Zero> zero;
  if (test != kPlusOne) zero = locate(*solver_, step.from, a, step.to, b, function);
  const bool solved = zero.has_value();
  if (!solved && step.distance() > kBranchPointStep) return std::nullopt;
  if (!solved) zero = interpolate(*solver_, step.from, a, step.to, b);

  Sighting sighting{zero->point, {}};
  const std::optional<PointKind> kind = name(step, test, zero->point);
  if (kind && solved && step.wanted) refine(*solver_, *zero, function);
  sighting.station = make_station(*solver_, zero->point, true);
  sighting.station.special = kind;
  sighting.station.error = zero->error;
  return sighting;
}

std::optional<std::vector<Sighting>> Watch::sightings(const Step& step) const {
  std::vector<Sighting> found;
  for (const Test test : {kTurn, kPlusOne, kMinusOne, kUnitPair}) {
    if (!changes(step, test) || (test == kPlusOne && !looks_like_branch_point(step))) continue;
    std::optional<Sighting> sighting = sight(step, test);
    if (!sighting) return std::nullopt;
    found.push_back(std::move(*sighting));
  }
  return found;
}

void Watch::accept(const Step& step, std::vector<Station>& stations) {
  before_ = std::exchange(tests_, step.tests);
  before_distance_ = step.distance();
  unstable_ = step.unstable;
  if (watched(step) <= kPlusOne) orientation_ = 0;
  if (watched(step) <= kPlusOne ||
      std::min(std::abs(tests_[kTurn]), std::abs(tests_[kPlusOne])) < kClear) {
    return;
  }

  // Along a side branch through a pitchfork, the parameter turns while det(P - I) only touches
  // zero. That looks like a fold until both are clear of zero again.
  const double orientation = std::copysign(1.0, tests_[kTurn] * tests_[kPlusOne]);
  if (orientation == -orientation_) {
    const auto last =
        std::find_if(stations.rbegin(), stations.rend() - oriented_at_, [](const Station& s) {
          return s.special == PointKind::fold || s.special == PointKind::branch_point;
        });
    if (last != stations.rend() - oriented_at_) last->special = PointKind::branch_point;
  }
  orientation_ = orientation;
  oriented_at_ = stations.size();
}

}  // namespace graze::continuation
