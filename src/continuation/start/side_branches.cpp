// Branch switching along null vectors.
#include "continuation/start/side_branches.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/newton/cubic.hpp"
#include "continuation/stepping/follower.hpp"
#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {
namespace {

using orbit::Orbit;

// Whether two side branches are images under some symmetry, known or not. Such branches
// pass the same located points with the same multipliers.
bool is_image(const Path& first, const Path& second) {
  const auto located_points = [](const Path& path) {
    std::vector<const CurvePoint*> found;
    for (const CurvePoint& point : path.points) {
      if (point.located && path.contains(point)) found.push_back(&point);
    }
    return found;
  };
  const auto alike = [](const CurvePoint* a, const CurvePoint* b) {
    return a->special == b->special &&
           is_same_point({a->fingerprint.coordinates, {}}, {b->fingerprint.coordinates, {}}) &&
           (a->special || have_same_multipliers(a->multipliers, b->multipliers));
  };
  return std::ranges::equal(located_points(first), located_points(second), alike);
}

class Switcher {
 public:
  Switcher(CurveSolver& solver, const Orbit& singular)
      : solver_(solver),
        singular_(singular),
        multipliers_(solver.multipliers_at(singular)),
        metric_(solver.metric_at(singular)) {}

  // With `both_senses` false, the other half is the same orbits shifted or mirrored.
  std::vector<Path> trace(bool both_senses) {
    const bool multiple = std::ranges::count_if(multipliers_, [](auto z) {
                            return std::abs(z - 1.0) < kEvent.real;
                          }) > 1;
    // The parent may have a fold here, and so lie among the null vectors.
    if (multiple && both_senses) {
      taken_.push_back(solver_.tangent_at(singular_));
      taken_.push_back(taken_.front());
      for (double& value : taken_.back()) value = -value;
    }
    for (int choice = 0; choice < (multiple ? kStep.directions_aside : 1); ++choice) {
      Solution base;
      base.orbit = singular_;
      base.tangent = solver_.null_direction(singular_, choice);
      const bool closed = follow_from(base);
      base.reverse();
      if (both_senses && !closed) follow_from(base);
    }
    return std::move(paths_);
  }

 private:
  // The first point of a side branch, a little way along the base's tangent.
  std::optional<Solution> step_aside(const Solution& base) {
    std::optional<Solution> nearest;
    for (const double distance : kStep.aside) {
      if (nearest &&
          (is_beside_junction(nearest->multipliers, multipliers_) || distance > kStep.aside[0]))
        break;
      const Orbit guess = Cubic().orbit_at(base, distance, solver_.free());
      if (auto point = solver_.correct_and_adapt(guess, Hyperplane{base.tangent},
                                                 {.max_iterations = kNewton.iterations_at_start}))
        nearest = std::move(point);
    }
    return nearest;
  }

  // By the direction in which it leaves, on the singular orbit's mesh.
  bool is_new(const Solution& start) {
    orbit::Vector way =
        orbit::Resampler(solver_.equations(), start.orbit, {singular_.mesh, singular_.starts})
            .orbit()
            .values;
    for (std::size_t k = 0; k < way.size(); ++k) way[k] -= singular_.values[k];
    const auto dot = [&](const orbit::Vector& a, const orbit::Vector& b) {
      return metric_.state_dot(a.data(), b.data());
    };
    const bool known = std::ranges::any_of(taken_, [&](const orbit::Vector& other) {
      return dot(way, other) >
             kIdentity.same_direction * std::sqrt(dot(way, way) * dot(other, other));
    });
    taken_.push_back(std::move(way));
    return !known;
  }

  // Returns whether the branch is closed, and so has no other half.
  bool follow_from(const Solution& base) {
    const std::optional<Solution> start = step_aside(base);
    if (!start || !is_new(*start)) return false;
    Path path =
        follow(solver_, *start, {.both_ways = false, .first_step = kStep.first_from_special});
    const bool closed = path.closed();
    if (!closed) {  // It begins at the parent's own point, which the parent lists.
      Solution origin = *start;
      origin.orbit = singular_;
      origin.multipliers = multipliers_;
      path.points.insert(path.points.begin(), make_curve_point(solver_, origin, true));
    }
    if (std::ranges::none_of(paths_, [&](const Path& other) { return is_image(other, path); }))
      paths_.push_back(std::move(path));
    return closed;
  }

  CurveSolver& solver_;
  const Orbit& singular_;
  orbit::Multipliers multipliers_;
  Metric metric_;
  std::vector<orbit::Vector> taken_;
  std::vector<Path> paths_;
};

}  // namespace

std::vector<Path> trace_side_branches(Engine& engine, const Range& vary, PointKind kind,
                                      const Orbit& parent) {
  Orbit singular = with_hidden_parameters(engine.model(), parent);
  const bool doubles = locus_system(engine, vary, kind, singular).flips();
  if (doubles)
    singular = over_twice_the_span(branch_solver(engine, vary, singular).equations(), singular);
  CurveSolver solver = branch_solver(engine, vary, singular);
  return Switcher(solver, singular).trace(!doubles);
}

}  // namespace graze::continuation
