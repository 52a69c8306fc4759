#include "orbit/adaptation/coarseness.hpp"

#include <algorithm>
#include <cmath>

#include "expression/vector_math.hpp"
#include "orbit/adaptation/coarseness_kernels.hpp"
#include "orbit/adaptation/controls.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

using model::Buffer;
using model::kLanes;

// The largest defect |p' - h F| of each interval at its two ends, over the states' scales.
void end_defects(const Collocation& problem, const Orbit& orbit, std::span<const double> scales,
                 double* defects) {
  const Layout& layout = problem.layout();
  const int count = layout.intervals;
  Equations& equations = problem.equations();

  Buffer states(static_cast<std::size_t>(2 * count) * layout.states);
  Buffer phases(static_cast<std::size_t>(2) * count);
  ModeFields modes;
  const Buffer points = mesh_phases(orbit);
  std::copy_n(points.begin(), count, phases.begin());
  std::copy_n(points.begin() + 1, count, phases.begin() + count);
  for (int c = 0; c < layout.states; ++c) {
    std::copy_n(field_of(orbit, c), count, &states[2 * c * count]);
    std::copy_n(&problem.end_values()[c * count], count, &states[(2 * c + 1) * count]);
  }
  if (equations.has_modes()) modes.spread(orbit.mesh, equations.surfaces(), 2);
  model::Tape& rates = equations.rates();
  rates.run(modes.in(
      {2 * count, states.data(), 2 * count, phases.data(), nullptr, orbit.parameters.data()}));

  for (int c = 0; c < layout.states; ++c) {
    const double weight = (c < equations.model_states() ? 1 : kMesh.variation_weight) / scales[c];
    GRAZE_ON_PATH(raise_to_end_defects, problem, field_of(orbit, c), rates.column(c), weight,
                  defects);
  }
}

// For each of the model's states, the share of its own damping that the mesh must resolve.
Buffer damping_shares(const Collocation& problem) {
  const Layout& layout = problem.layout();
  const Linearised& field = problem.equations().field();
  Buffer shares(problem.equations().model_states());
  for (int c = 0; c < std::ssize(shares); ++c) {
    const model::Column damping = field.tape.column(field.by_state(c, c));
    double decay = 0;
    double growth = 0;
    for (int j = 0; j < layout.intervals; ++j) {
      const double change =
          problem.lengths()[j] * damping.at(layout.degree / 2 * layout.intervals + j);
      decay += std::max(-change, 0.0);
      growth += std::max(change, 0.0);
    }
    const bool dead = decay > kMesh.dead_decay && growth < kMesh.dead_growth * decay;
    shares[c] = dead ? kMesh.dead_share : 1;
  }
  return shares;
}

}  // namespace

Buffer coarseness(const Collocation& problem, const Orbit& orbit, std::span<const double> scales,
                  double tolerance) {
  const GaussScheme& scheme = problem.scheme();
  const int count = problem.layout().intervals;
  Buffer ratios(count);
  Buffer powers(count);
  end_defects(problem, orbit, scales, ratios.data());
  const std::size_t n = problem.equations().model_states();
  Buffer work(n * (n + 2) * kLanes);
  problem.differentiate();
  GRAZE_ON_PATH(stiffness_powers, problem, scales.data(), damping_shares(problem).data(),
                work.data(), powers.data());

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
