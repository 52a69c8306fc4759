#include "orbit/equations/twin_switches.hpp"

#include <algorithm>
#include <cmath>

#include "expression/calculus.hpp"
#include "model/surfaces.hpp"

namespace graze::orbit {

std::vector<Twin> find_twins(const model::Model& model, std::vector<double> parameters,
                             const std::vector<int>& free) {
  std::vector<Twin> twins;
  if (model.switches.size() < 2) return twins;
  const std::vector<model::Expr> surfaces = model::plain_surfaces(model);

  // Twins are multiples of each other at arbitrary points, of any size that states may have.
  std::vector<std::vector<double>> samples;
  std::vector<double> states(model.states.size());
  for (const double size : {1.0, 0.9, 1e-3, 1e-6, 1e-12, 1e6, 1e12}) {
    const double seed = 1.7 * static_cast<double>(samples.size() + 1);
    for (std::size_t c = 0; c < states.size(); ++c) states[c] = size * std::sin(seed * (c + 1.3));
    for (const int index : free) parameters[index] = 1.01 * parameters[index] + 1e-3;
    samples.push_back(model::evaluate(surfaces, {states, parameters, seed, {}}));
  }
  for (int index = 1; index < std::ssize(surfaces); ++index) {
    for (int original = 0; original < index; ++original) {
      if (model.switches[index].is_barrier() || model.switches[original].is_barrier()) continue;
      const double ratio = samples[0][index] / samples[0][original];
      const auto agrees = [&](const std::vector<double>& at) {
        return std::abs(at[index] / at[original] / ratio - 1) < 1e-13;
      };
      if (!std::all_of(samples.begin(), samples.end(), agrees)) continue;
      twins.push_back({index, original, ratio < 0});
      break;
    }
  }
  return twins;
}

}  // namespace graze::orbit
