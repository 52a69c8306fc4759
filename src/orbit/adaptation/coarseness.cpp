#include "orbit/adaptation/coarseness.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "expression/vector_math.hpp"
#include "orbit/adaptation/coarseness_kernels.hpp"
#include "orbit/adaptation/controls.hpp"
#include "orbit/adaptation/live_modes.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

using model::Buffer;
using model::kLanes;

// The rates at the start of each interval, and then at its end. They refer to the buffers here.
struct EndRates {
  Buffer states;
  Buffer phases;
  ModeFields modes;

  EndRates(const Collocation& problem, const Orbit& orbit) {
    const Layout& layout = problem.layout();
    const int count = layout.intervals;
    Equations& equations = problem.equations();
    states.resize(static_cast<std::size_t>(2 * count) * layout.states);
    phases.resize(static_cast<std::size_t>(2) * count);
    const Buffer points = mesh_phases(orbit);
    std::copy_n(points.begin(), count, phases.begin());
    std::copy_n(points.begin() + 1, count, phases.begin() + count);
    for (int c = 0; c < layout.states; ++c) {
      std::copy_n(field_of(orbit, c), count, &states[2 * c * count]);
      std::copy_n(&problem.end_values()[c * count], count, &states[(2 * c + 1) * count]);
    }
    if (equations.has_modes()) modes.spread(orbit.mesh, equations.surfaces(), 2);
    equations.rates().run(modes.in(
        {2 * count, states.data(), 2 * count, phases.data(), nullptr, orbit.parameters.data()}));
  }
};

double weight_of(const Collocation& problem, std::span<const double> scales, int state) {
  return (state < problem.equations().model_states() ? 1 : kMesh.variation_weight) / scales[state];
}

// The largest defect |p' - h F| of each interval at its two ends, over the states' scales.
Buffer end_defects(const Collocation& problem, const Orbit& orbit, std::span<const double> scales) {
  const EndRates held(problem, orbit);
  Buffer defects(problem.layout().intervals);
  for (int c = 0; c < orbit.states; ++c) {
    GRAZE_ON_PATH(raise_to_end_defects, problem, field_of(orbit, c),
                  problem.equations().rates().column(c), weight_of(problem, scales, c),
                  defects.data());
  }
  return defects;
}

// A stiff state's defect is its error times h and a huge eigenvalue. As in Hairer and Wanner's
// RADAU5, the defect at the start is therefore filtered through the interval's own equations.
Buffer filtered_errors(const Collocation& problem, LinearSolver& linear, const Orbit& orbit,
                       std::span<const double> scales) {
  const Layout& layout = problem.layout();
  const EndRates held(problem, orbit);
  const NodeValues& slope = problem.scheme().slope[0];
  Vector defects(layout.size());
  for (int c = 0; c < layout.states; ++c) {
    const double* x = field_of(orbit, c);
    const model::Column rate = problem.equations().rates().column(c);
    for (int j = 0; j < layout.intervals; ++j) {
      double defect = -problem.lengths()[j] * rate.at(j);
      for (int i = 1; i <= layout.degree; ++i)
        defect += slope[i] * (x[i * layout.intervals + j] - x[j]);
      // A start at which the equations have no value says nothing.
      defects[layout.value(c, 1, j)] = std::isfinite(defect) ? defect : 0;
    }
  }
  Vector response(layout.size());
  linear.solve_intervals(defects.data(), response.data());
  Buffer errors(layout.intervals);
  for (int c = 0; c < layout.states; ++c) {
    const double weight = kMesh.defect_response * weight_of(problem, scales, c);
    for (int i = 1; i <= layout.degree; ++i) {
      const double* own = &response[layout.value(c, i, 0)];
      for (int j = 0; j < layout.intervals; ++j)
        errors[j] = std::max(errors[j], weight * std::abs(own[j]));
    }
  }
  return errors;
}

// (values / allowed)^(1 / order)
Buffer roots_of(Buffer values, double allowed, int order) {
  const int count = static_cast<int>(values.size());
  const double logarithm = std::log(allowed);
  model::apply_function(model::Op::log, values.data(), values.data(), count);
  for (double& value : values) value = (value - logarithm) / order;
  model::apply_function(model::Op::exp, values.data(), values.data(), count);
  return values;
}

// h times the spectral radius of |F_x|.
Buffer stiffness_of(const Collocation& problem, std::span<const double> scales) {
  const std::size_t n = problem.equations().model_states();
  Buffer work(n * (n + 2) * kLanes);
  Buffer powers(problem.layout().intervals);
  problem.differentiate();
  GRAZE_ON_PATH(stiffness_powers, problem, scales.data(), work.data(), powers.data());
  return roots_of(std::move(powers), 1, kPowerIterations);
}

Buffer raised_to_stiffness(Buffer ratios, const Buffer& stiffness, const GaussScheme& scheme,
                           double tolerance) {
  const double stiffest =
      std::min(std::pow(tolerance / scheme.pade_constant, 1.0 / (scheme.order + 1)),
               kMesh.stiffest * scheme.degree);
  for (std::size_t j = 0; j < ratios.size(); ++j)
    ratios[j] = std::max(ratios[j], stiffness[j] / stiffest);
  return ratios;
}

}  // namespace

Coarseness coarseness(const Collocation& problem, LinearSolver& linear, const Orbit& orbit,
                      std::span<const double> scales, double tolerance) {
  const GaussScheme& scheme = problem.scheme();
  const Buffer stiffness = stiffness_of(problem, scales);
  Buffer plain;
  double needed = 0;
  if (!orbit.mesh.damped) {
    plain = raised_to_stiffness(roots_of(end_defects(problem, orbit, scales),
                                         tolerance / scheme.error_constant, scheme.degree + 1),
                                stiffness, scheme, tolerance);
    needed = std::reduce(plain.begin(), plain.end());
    if (!(needed * problem.equations().model_states() > kMesh.worth_damping)) return {plain, false};
  }
  Buffer damped =
      roots_of(filtered_errors(problem, linear, orbit, scales), tolerance, scheme.degree + 1);
  const auto gains = [&] {
    return orbit.mesh.damped ||
           std::reduce(damped.begin(), damped.end()) < (1 - kMesh.damping_gain) * needed;
  };
  if (!gains()) return {plain, false};
  damped = raised_to_stiffness(std::move(damped), live_stiffness(problem, stiffness),
                               gauss_scheme(scheme.degree, true), tolerance);
  return gains() ? Coarseness{damped, true} : Coarseness{plain, false};
}

}  // namespace graze::orbit
