#include "continuation/events/locator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "continuation/newton/cubic.hpp"

namespace graze::continuation {
namespace {

// The largest change of a visible free parameter over `distance` along the tangent.
double parameter_change(const CurveSolver& solver, const Solution& point, double distance) {
  double largest = 0;
  for (int k = solver.first_given(); k <= solver.leading(); ++k) {
    largest = std::max(largest, std::abs(point.rate(k) * distance));
  }
  return largest;
}

double place_tolerance(const CurveSolver& solver) {
  return std::clamp(kNewton.share_of_tolerance * solver.engine().settings.tolerance,
                    kNewton.thorough, kLocation.loosest);
}

// Newton's method along the curve, with the slope known. What is left when the moves are tiny, or
// stop shrinking, is added to the error.
bool polish(CurveSolver& solver, Zero& zero, const PointFunction& function) {
  double last_move = model::kInfinity;
  for (int iteration = 0;; ++iteration) {
    const double value = function(zero.point);
    const double move = -value / zero.slope;
    if (!(std::abs(move) < kLocation.longest_polish)) return false;
    zero.error = parameter_change(solver, zero.point, move);
    if (std::abs(move) < place_tolerance(solver) || std::abs(move) > last_move / 2 ||
        iteration == kNewton.iterations) {
      return true;
    }
    last_move = std::abs(move);
    std::optional<Solution> moved =
        solver.correct(Cubic().orbit_at(zero.point, move, solver.free()),
                       Hyperplane{zero.point.tangent}, CurveSolver::kThorough);
    if (!moved) return false;
    zero.point = std::move(*moved);
  }
}

// Inverse quadratic interpolation: the zero of the parabola in the value through three (place,
// value) pairs, or of the secant through the last two.
double extrapolated_zero(const std::vector<std::array<double, 2>>& tried) {
  const auto [s0, f0] = tried.end()[-1];
  const auto [s1, f1] = tried.end()[-2];
  const double slope = (s0 - s1) / (f0 - f1);
  if (tried.size() < 3) return s0 - f0 * slope;
  const auto [s2, f2] = tried.end()[-3];
  return s0 - f0 * slope + f0 * f1 * (slope - (s1 - s2) / (f1 - f2)) / (f0 - f2);
}

}  // namespace

// Brent's method in outline: interpolation, with bisection where that leaves the bracket.
std::optional<Zero> locate(CurveSolver& solver, const Solution& a, double at_a, const Solution& b,
                           double at_b, const PointFunction& function) {
  // A place is the arclength from b. Each new point lies on a plane normal to the step's cubic.
  const Cubic cubic(a, b, solver.free());
  std::vector<std::array<double, 2>> tried = {{-cubic.length(), at_a}, {0, at_b}};
  double low = -cubic.length();
  double high = 0;
  double place = extrapolated_zero(tried);
  Zero zero{{}, (at_b - at_a) / cubic.length(), 0};
  for (int attempt = 0; attempt < kLocation.tries; ++attempt) {
    const auto [last_place, last_value] = tried.back();
    const bool near =
        attempt > 0 && std::abs(place - last_place) < kLocation.near_last * cubic.length();
    std::optional<Solution> point =
        solver.correct(near ? Cubic().orbit_at(zero.point, place - last_place, solver.free())
                            : cubic.orbit_at(b, place, solver.free()),
                       Hyperplane{near ? zero.point.tangent : cubic.direction_at(b, place)},
                       CurveSolver::kThorough);
    if (!point) return std::nullopt;
    zero.point = std::move(*point);
    const double value = function(zero.point);
    if (std::abs(place - last_place) > kLocation.secant_base * cubic.length()) {
      zero.slope = (value - last_value) / (place - last_place);
    }
    ((value > 0) == (at_a > 0) ? low : high) = place;
    tried.push_back({place, value});

    const double move = -value / zero.slope;
    if (std::abs(move) < place_tolerance(solver) || high - low < place_tolerance(solver)) {
      if (cubic.length() > kStep.shortest_monitored &&
          std::abs(value) > kLocation.jump * (std::abs(at_a) + std::abs(at_b)))
        return std::nullopt;
      zero.error = parameter_change(solver, zero.point, std::min(std::abs(move), cubic.length()));
      solver.assess(zero.point);
      return zero;
    }
    place = extrapolated_zero(tried);
    if (!(place > low && place < high) ||
        (attempt > kLocation.tries_before_bisection && attempt % 2 == 0))
      place = (low + high) / 2;
  }
  return std::nullopt;
}

Zero interpolate(const CurveSolver& solver, const Solution& a, double at_a, const Solution& b,
                 double at_b) {
  const Cubic cubic(a, b, solver.free());
  const double share = at_b / (at_b - at_a);
  Zero zero{share < 0.5 ? b : a, (at_b - at_a) / cubic.length(), 0};
  zero.point.orbit = cubic.orbit_at(b, -share * cubic.length(), solver.free());
  const double reach =
      std::min(cubic.length(), kLocation.test_curvature * cubic.length() * cubic.length());
  zero.error = std::max(parameter_change(solver, a, reach), parameter_change(solver, b, reach));
  return zero;
}

std::optional<Solution> locate_value(CurveSolver& solver, const Solution& a, const Solution& b,
                                     int k, double value) {
  const int index = solver.free()[k];
  const auto excess = [&](const Solution& point) { return point.orbit.parameters[index] - value; };
  // Where the parameter moves steadily, one solve with it fixed will do.
  if (const double ratio = a.slope(k) / b.slope(k); ratio > 0.5 && ratio < 2) {
    const Cubic cubic(a, b, solver.free());
    const double place = -cubic.length() * excess(b) / (excess(b) - excess(a));
    orbit::Orbit guess = cubic.orbit_at(b, place, solver.free());
    guess.parameters[index] = value;
    if (std::optional<Solution> point = solver.correct(std::move(guess), FixedParameter{k})) {
      solver.assess(*point);
      if (b.rate(k) < 0) point->reverse();
      if (point->metric.dot(point->tangent, b.tangent) > 0.5) return point;
    }
  }
  std::optional<Zero> zero = locate(solver, a, excess(a), b, excess(b), excess);
  if (!zero) return std::nullopt;
  zero->point.orbit.parameters[index] = value;
  return std::move(zero->point);
}

void refine(CurveSolver& solver, Zero& zero, const PointFunction& function) {
  const auto on_halved_mesh = [&]() -> std::optional<Zero> {
    const Solution& coarse = zero.point;
    const orbit::Resampler moved(solver.equations(), coarse.orbit,
                                 orbit::halved_frame(coarse.orbit));
    const Closure closure =
        function ? Closure(Hyperplane{moved.carry(coarse.tangent)}) : Isolated{};
    std::optional<Solution> point = solver.correct(moved.orbit(), closure, CurveSolver::kThorough);
    if (!point) return std::nullopt;
    Zero fine{std::move(*point), zero.slope, 0};
    if (function && !polish(solver, fine, function)) return std::nullopt;
    return fine;
  };

  for (int halving = 1; halving <= kLocation.halvings; ++halving) {
    std::optional<Zero> fine = on_halved_mesh();
    if (!fine) {
      // Nothing confirms it, so claim no more than the orbit's own accuracy and a wide margin.
      const double scale = zero.point.parameter_scale(solver.leading());
      zero.error = std::max(zero.error, kLocation.unconfirmed * solver.mesh_tolerance() * scale);
      return;
    }
    double error = 0;
    bool accurate = zero.point.worst_coarseness <= 1;
    for (int k = solver.first_given(); k <= solver.leading(); ++k) {
      const int index = solver.free()[k];
      const double value = fine->point.orbit.parameters[index];
      const double size = std::max(std::abs(value), fine->point.parameter_scale(k));
      const double difference = std::abs(zero.point.orbit.parameters[index] - value);
      error = std::max(error, difference + 1e3 * std::numeric_limits<double>::epsilon() * size);
      accurate =
          accurate && difference <= kLocation.accurate * solver.engine().settings.tolerance * size;
    }
    error += fine->error;
    const bool last = halving == kLocation.halvings ||
                      4 * zero.point.orbit.mesh.intervals() > solver.most_intervals();
    fine->point.worst_coarseness = zero.point.worst_coarseness / 2;
    if (!accurate) zero = std::move(*fine);
    zero.error = error;
    if (accurate || last) return;
  }
}

}  // namespace graze::continuation
