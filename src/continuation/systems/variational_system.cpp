#include "continuation/systems/variational_system.hpp"

#include <cmath>

namespace graze::continuation {
namespace {

using orbit::Orbit;

void fill_arbitrary_variations(const CurveSolver& solver, Orbit& orbit, int attempt) {
  const int n = solver.equations().model_states();
  const model::Buffer phases = orbit::node_phases(orbit);
  const model::Buffer scales = solver.metric_at(orbit).scales;
  for (int c = n; c < orbit.states; ++c) {
    for (std::size_t node = 0; node < phases.size(); ++node) {
      const double place = (phases[node] - phases[0]) / orbit.mesh.span.length();
      orbit.values[c * phases.size() + node] =
          scales[c % n] * std::sin((1.3 + attempt) * (c + 1) + (2.0 + attempt) * place);
    }
  }
}

}  // namespace

orbit::Exprs VariationalSystem::rates(const orbit::Exprs& field,
                                      const model::Expr& /*extra*/) const {
  orbit::Exprs all = field;
  for (const model::Expr& rate : orbit::varied(field, std::ssize(field))) all.push_back(rate);
  return all;
}

std::vector<orbit::Row> VariationalSystem::normalising_rows(const Orbit& guess,
                                                            const Metric& metric) const {
  std::vector<orbit::Row> rows(1);
  metric.add_to_row(block(guess, metric, 1), 1, 1, rows[0]);
  return rows;
}

double VariationalSystem::make_unit(Orbit& orbit, const Metric& metric) {
  const std::span<double> y = block_to_change(orbit, metric, 1);
  const double factor = 1 / std::sqrt(metric.state_dot(y.data(), y.data()));
  for (double& value : y) value *= factor;
  return factor;
}

void VariationalSystem::normalise(const CurveSolver& solver, Orbit& guess,
                                  const Orbit& /*reference*/) const {
  make_unit(guess, solver.metric_at(guess));
}

// Inverse iteration. The equations of a variation are linear, and the orbit is right already. So
// from any guess that is not special, Newton's first step finds the variation and leaves the orbit
// where it is.
std::optional<Solution> VariationalSystem::start(CurveSolver& solver, const Orbit& seed) const {
  constexpr int kGuesses = 3;
  const Closure fixed = FixedParameter{solver.leading()};
  Orbit guess = with_variation(solver, seed, std::vector(seed.values.size(), 1.0).data());
  for (int attempt = 0; attempt < kGuesses; ++attempt) {
    fill_arbitrary_variations(solver, guess, attempt);
    std::optional<Solution> found = solver.correct(guess, fixed, {.rough = true});
    if (!found) continue;
    normalise(solver, found->orbit, found->orbit);
    return solver.correct_and_adapt(found->orbit, fixed);
  }
  return std::nullopt;
}

std::optional<Solution> VariationalSystem::start_at_fold(CurveSolver& solver, const Orbit& seed) {
  const std::optional<Solution> fold =
      branch_solver(solver.engine(), solver.ranges()[solver.first_given()], seed).resume(seed);
  if (!fold) return std::nullopt;
  return solver.correct_and_adapt(with_variation(solver, fold->orbit, fold->motion.data()),
                                  FixedParameter{solver.leading()},
                                  {.max_iterations = kNewton.iterations_at_start, .rough = true});
}

Orbit with_variation(const CurveSolver& solver, Orbit orbit, const double* variation) {
  const std::size_t block = orbit.values.size();
  orbit.values.insert(orbit.values.end(), variation, variation + block);
  orbit.states = solver.equations().states();
  orbit.values.resize(static_cast<std::size_t>(orbit.states) * orbit::field_size(orbit.mesh));
  solver.system().normalise(solver, orbit, orbit);
  return orbit;
}

}  // namespace graze::continuation
