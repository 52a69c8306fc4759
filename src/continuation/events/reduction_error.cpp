#include "continuation/events/reduction_error.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/newton/cubic.hpp"
#include "orbit/mesh/outputs.hpp"

namespace graze::continuation {
namespace {

// The node values of an orbit with its variations, or of a direction at it, in the finer model.
model::Buffer embedded_values(const model::Model& model, const orbit::Orbit& orbit,
                              const double* values) {
  const std::size_t coarse = model.states.size();
  const std::size_t fine = model.finer->model.states.size();
  const std::size_t size = field_size(orbit.mesh);
  const std::size_t blocks = orbit.states / coarse;
  model::Buffer result(blocks * fine * size);
  for (std::size_t r = 0; r < blocks * fine; ++r) {
    for (std::size_t c = 0; c < coarse; ++c) {
      const double weight = model.finer->embedding[r % fine * coarse + c];
      const double* from = values + (r / fine * coarse + c) * size;
      for (std::size_t k = 0; k < size && weight != 0; ++k)
        result[r * size + k] += weight * from[k];
    }
  }
  return result;
}

// The mesh does not resolve the further modes, so it needs the damped nodes.
orbit::Orbit embedded(const model::Model& model, orbit::Orbit orbit) {
  orbit.values = embedded_values(model, orbit, orbit.values.data());
  orbit.states = static_cast<int>(orbit.values.size()) / field_size(orbit.mesh);
  return on_nodes(std::move(orbit), true);
}

CurveSolver finer_solver(const CurveSolver& solver, const orbit::Orbit& guess) {
  const std::vector<Range>& ranges = solver.ranges();
  return {*solver.engine().finer(),
          solver.system(),
          {ranges.begin() + solver.first_given(), ranges.end()},
          guess};
}

constexpr Effort kFromCoarser{.max_iterations = kNewton.iterations_at_start, .rough = true};

// The secant method along the finer curve. Its last move is not corrected.
std::optional<orbit::Orbit> nearest_zero(CurveSolver& solver, Solution point, double slope,
                                         const PointFunction& function) {
  double value = function(point);
  for (int iteration = 0; iteration < kNewton.iterations; ++iteration) {
    const double move =
        std::clamp(-value / slope, -kReduction.longest_move, kReduction.longest_move);
    if (!std::isfinite(move)) break;
    orbit::Orbit guess = Cubic().orbit_at(point, move, solver.free());
    if (std::abs(move) < kReduction.last_move) return guess;
    std::optional<Solution> moved =
        solver.correct(std::move(guess), Hyperplane{point.tangent}, kFromCoarser);
    if (!moved) break;
    point = std::move(*moved);
    const double before = std::exchange(value, function(point));
    slope = (value - before) / move;
  }
  return std::nullopt;
}

}  // namespace

double reduction_error(CurveSolver& solver, const Zero& zero, const PointFunction& function) {
  const model::Model& model = solver.engine().model();
  if (!model.finer) return 0;
  const Solution& point = zero.point;
  const orbit::Orbit guess = embedded(model, point.orbit);
  CurveSolver finer = finer_solver(solver, guess);
  std::optional<orbit::Orbit> found;
  if (function) {
    orbit::Vector heading = embedded_values(model, point.orbit, point.tangent.data());
    heading.insert(heading.end(), point.tangent.begin() + std::ssize(point.orbit.values),
                   point.tangent.end());
    if (std::optional<Solution> beside = finer.correct(guess, Hyperplane{heading}, kFromCoarser))
      found = nearest_zero(finer, std::move(*beside), zero.slope, function);
  } else if (std::optional<Solution> same = finer.correct(guess, Isolated{}, kFromCoarser)) {
    found = std::move(same->orbit);
  }

  double error = 0;
  for (int k = solver.first_given(); k <= solver.leading(); ++k) {
    const double own = point.orbit.parameters[solver.free()[k]];
    error = std::max(
        error, found ? kReduction.safety * std::abs(found->parameters[solver.free()[k]] - own)
                     : kReduction.unmatched * std::max(std::abs(own), point.parameter_scale(k)));
  }
  return error;
}

OrbitErrors reduction_errors(CurveSolver& branch, const orbit::Orbit& orbit,
                             const orbit::Multipliers& multipliers, bool thorough) {
  const model::Model& model = branch.engine().model();
  if (!model.finer) return {};
  const orbit::Orbit guess = embedded(model, orbit);
  CurveSolver finer = finer_solver(branch, guess);
  std::optional<Solution> found = finer.correct(guess, FixedParameter{0}, kFromCoarser);
  if (!found) return {kReduction.unmatched};
  if (thorough) finer.assess(*found);
  for (int round = 0;
       thorough && found->worst_coarseness > kStep.coarse_outside && round < kNewton.designs;
       ++round) {
    std::optional<Solution> resolved = finer.remesh(*found, FixedParameter{0}, round);
    if (!resolved) break;
    found = std::move(resolved);
  }
  const double own = amplitude_of(model, orbit);
  const double change = std::abs(amplitude_of(model.finer->model, found->orbit) - own);
  OrbitErrors errors{kReduction.safety * change /
                     std::max(own, kScale.floor * found->metric.scales[0])};

  const double growth = std::log(std::abs(multipliers.at(0)));
  const double better = std::log(std::abs(
      orbit::floquet_multipliers(found->multipliers, orbit.mesh.span, found->orbit.states).at(0)));
  const double apart = std::abs(better - growth);
  if (std::max(growth, better) > 0 && apart > kReduction.settled_growth * std::abs(growth))
    errors.stability = apart;
  return errors;
}

}  // namespace graze::continuation
