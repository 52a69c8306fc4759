#include "orbit/adaptation/coarseness.hpp"

#include <algorithm>
#include <cmath>

#include "expression/vector_math.hpp"
#include "orbit/adaptation/controls.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

using model::Buffer;
using model::kLanes;
using model::Pack;
using model::packs;

constexpr int kPowerIterations = 8;

// The largest defect |p' - h F| of each interval at its two ends, over the states' scales.
GRAZE_SIMD void end_defects(const Collocation& problem, const Orbit& orbit,
                            std::span<const double> scales, double* defects) {
  const Layout& layout = problem.layout();
  const int count = layout.intervals;
  Equations& equations = problem.equations();

  Buffer states(static_cast<std::size_t>(2 * count) * layout.states);
  Buffer phases(static_cast<std::size_t>(2) * count);
  Buffer modes;
  const std::vector<double> points = mesh_phases(orbit);
  std::copy_n(points.begin(), count, phases.begin());
  std::copy_n(points.begin() + 1, count, phases.begin() + count);
  for (int c = 0; c < layout.states; ++c) {
    std::copy_n(field_of(orbit, c), count, &states[2 * c * count]);
    std::copy_n(&problem.end_values()[c * count], count, &states[(2 * c + 1) * count]);
  }
  if (equations.formulation().exact) spread_modes(orbit.mesh, equations.surfaces(), 2, modes);
  model::Tape& rates = equations.rates();
  rates.run(
      {2 * count, states.data(), 2 * count, phases.data(), modes.data(), orbit.parameters.data()});

  for (int c = 0; c < layout.states; ++c) {
    const double weight = (c < equations.model_states() ? 1 : kMesh.variation_weight) / scales[c];
    for (int b = 0; b < layout.blocks(); ++b) {
      const Pack* x = packs(orbit.values.data()) + layout.pack(c, 0, b);
      const Pack h = packs(problem.lengths().data())[b];
      Pack left = -h * rates.column(c).pack(b);
      Pack right = -h * rates.column(c).pack(layout.blocks() + b);
      for (int k = 1; k <= layout.degree; ++k) {
        const Pack rise = x[k * layout.blocks()] - x[0];
        left += problem.scheme().slope[0][k] * rise;
        right += problem.scheme().slope_at_end[k] * rise;
      }
      for (int lane = 0; lane < kLanes; ++lane) {
        double& defect = defects[b * kLanes + lane];
        defect = std::max(defect, weight * std::max(std::abs(left[lane]), std::abs(right[lane])));
      }
    }
  }
}

// (h rho)^kPowerIterations for each interval, where rho is the spectral radius of |F_x| at its
// middle: the size of that power of the matrix, applied to the scales (the power method).
GRAZE_SIMD void stiffness_powers(const Collocation& problem, std::span<const double> scales,
                                 double* powers) {
  const Layout& layout = problem.layout();
  const Linearised& field = problem.equations().field();
  const int n = problem.equations().model_states();
  Buffer work(static_cast<std::size_t>(n) * (n + 2) * kLanes);
  Pack* matrix = packs(work.data());
  for (int b = 0; b < layout.blocks(); ++b) {
    const Pack h = packs(problem.lengths().data())[b];
    const int middle = layout.degree / 2 * layout.blocks() + b;
    Pack* from = matrix + n * n;
    Pack* to = from + n;
    for (int r = 0; r < n; ++r) {
      from[r] = Pack{} + scales[r];
      for (int c = 0; c < n; ++c) {
        matrix[r * n + c] = h * field.tape.column(field.by_state(r, c)).pack(middle);
      }
    }
    for (int k = 0; k < n * n * kLanes; ++k) work[k] = std::abs(work[k]);
    for (int iteration = 0; iteration < kPowerIterations; ++iteration) {
      for (int r = 0; r < n; ++r) {
        Pack sum{};
        for (int c = 0; c < n; ++c) sum += matrix[r * n + c] * from[c];
        to[r] = sum;
      }
      Pack* const spare = from;
      from = to;
      to = spare;
    }
    Pack sum{};
    for (int r = 0; r < n; ++r) sum += from[r] / (n * scales[r]);
    packs(powers)[b] = sum;
  }
}

}  // namespace

std::vector<double> coarseness(const Collocation& problem, const Orbit& orbit,
                               std::span<const double> scales, double tolerance) {
  const GaussScheme& scheme = problem.scheme();
  const int count = problem.layout().intervals;
  std::vector<double> ratios(count);
  std::vector<double> powers(count);
  end_defects(problem, orbit, scales, ratios.data());
  stiffness_powers(problem, scales, powers.data());

  const double stiffest =
      std::min(std::pow(tolerance / scheme.pade_constant, 1.0 / (2 * scheme.degree + 1)),
               kMesh.stiffest * scheme.degree);
  model::apply_function(model::Op::log, ratios.data(), ratios.data(), count);
  model::apply_function(model::Op::log, powers.data(), powers.data(), count);
  const double allowed_defect = std::log(tolerance / scheme.error_constant);
  const double allowed_stiffness = std::log(stiffest);
  for (int j = 0; j < count; ++j) {
    ratios[j] = std::max((ratios[j] - allowed_defect) / (scheme.degree + 1),
                         powers[j] / kPowerIterations - allowed_stiffness);
  }
  model::apply_function(model::Op::exp, ratios.data(), ratios.data(), count);
  return ratios;
}

}  // namespace graze::orbit
