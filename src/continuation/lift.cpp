#include "continuation/lift.hpp"

#include <cmath>

#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {
namespace {

using orbit::Orbit;

// The equations of a variation are linear, and the orbit is right already. So from any guess that
// is not special, Newton's first step finds the variation and leaves the orbit where it is.
void fill_arbitrary_variations(const CurveSolver& solver, Orbit& orbit, int attempt) {
  const int n = solver.equations().model_states();
  const std::vector<double> phases = orbit::node_phases(orbit);
  const std::vector<double> scales = solver.metric_at(orbit).scales;
  for (int c = n; c < orbit.states; ++c) {
    for (std::size_t node = 0; node < phases.size(); ++node) {
      const double place = (phases[node] - phases[0]) / orbit.mesh.span.length();
      orbit.values[c * phases.size() + node] =
          scales[c % n] * std::sin((1.3 + attempt) * (c + 1) + (2.0 + attempt) * place);
    }
  }
}

}  // namespace

void fix_gauge(const CurveSolver& solver, Orbit& orbit, const Orbit& reference) {
  const int n = solver.equations().model_states();
  if (orbit.states == n) return;
  const Metric metric = solver.metric_at(orbit);
  const std::ptrdiff_t block = std::ssize(orbit.values) / (orbit.states / n);
  double* y = orbit.values.data() + block;
  double* z = y + block;
  if (solver.kind() == CurveKind::torus_locus) {
    const double* old_y = reference.values.data() + block;
    const double* old_z = old_y + block;
    const std::complex<double> overlap(metric.state_dot(y, old_y) + metric.state_dot(z, old_z),
                                       metric.state_dot(y, old_z) - metric.state_dot(z, old_y));
    const double length = std::sqrt(metric.state_dot(y, y) + metric.state_dot(z, z));
    const std::complex<double> factor = overlap / (std::abs(overlap) * length);
    for (std::ptrdiff_t k = 0; k < block; ++k) {
      const std::complex<double> turned = factor * std::complex(y[k], z[k]);
      y[k] = turned.real();
      z[k] = turned.imag();
    }
    return;
  }
  const double factor = 1 / std::sqrt(metric.state_dot(y, y));
  for (std::ptrdiff_t k = 0; k < block; ++k) y[k] *= factor;
  if (solver.equations().formulation().variation == orbit::Variation::unfolded) {
    const double drift =
        metric.state_dot(orbit.values.data(), y) - metric.state_dot(reference.values.data(), y);
    for (std::ptrdiff_t k = 0; k < block; ++k) orbit.values[k] -= drift * y[k];
  }
  if (solver.kind() != CurveKind::cusp_locus) return;
  const double along = metric.state_dot(z, y);
  for (std::ptrdiff_t k = 0; k < block; ++k) z[k] = factor * factor * (z[k] - along * y[k]);
}

Orbit with_variation(const CurveSolver& solver, Orbit orbit, const double* variation) {
  const std::size_t block = orbit.values.size();
  orbit.values.insert(orbit.values.end(), variation, variation + block);
  orbit.states = solver.equations().states();
  orbit.values.resize(static_cast<std::size_t>(orbit.states) * orbit::field_size(orbit.mesh));
  fix_gauge(solver, orbit, orbit);
  return orbit;
}

std::optional<Solution> lift(CurveSolver& solver, const Orbit& special) {
  const Closure fixed = FixedParameter{solver.leading()};
  const Orbit seed = with_hidden_parameters(solver.engine().model(), special);
  if (solver.kind() == CurveKind::grazing_locus) return solver.correct_and_adapt(seed, fixed);

  const bool torus = solver.kind() == CurveKind::torus_locus;
  CurveSolver branch(solver.engine(), CurveKind::branch, {solver.ranges()[solver.first_given()]},
                     seed);
  if (solver.kind() == CurveKind::fold_locus || solver.kind() == CurveKind::cusp_locus) {
    // At a fold the branch runs along the variation.
    const std::optional<Solution> fold = branch.resume(seed);
    if (!fold) return std::nullopt;
    Orbit guess = with_variation(solver, fold->orbit, fold->motion.data());
    return solver.correct_and_adapt(std::move(guess), fixed, {.max_iterations = 12, .rough = true});
  }

  Orbit guess = with_variation(solver, seed, std::vector(seed.values.size(), 1.0).data());
  if (torus) {
    const std::optional<Solution> point = branch.correct(seed, FixedParameter{0});
    if (!point) return std::nullopt;
    guess.parameters[solver.free()[0]] = torus_angle(point->multipliers);
  }
  for (int attempt = 0; attempt < 3; ++attempt) {
    fill_arbitrary_variations(solver, guess, attempt);
    std::optional<Solution> found = solver.correct(guess, fixed, {.rough = true});
    if (!found) continue;
    fix_gauge(solver, found->orbit, found->orbit);
    return solver.correct_and_adapt(found->orbit, fixed);
  }
  return std::nullopt;
}

}  // namespace graze::continuation
