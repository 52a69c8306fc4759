#include "model/stops.hpp"

#include <algorithm>
#include <cmath>

#include "expression/calculus.hpp"

namespace graze::model {

std::vector<double> stop_positions(const Model& model, std::span<const double> parameters) {
  const std::size_t count = model.switches.size();
  std::vector<double> positions(2 * count, NAN);
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<Expr> slopes = {model.switches[k].surface};
    if (slopes[0].depends_on(VariableKind::phase) || slopes[0].depends_on(VariableKind::mode) ||
        variables_in(slopes[0], VariableKind::state) != std::vector{0})
      continue;
    for (int order = 0; order < 2; ++order)
      slopes.push_back(differentiate({&slopes.back(), 1}, Variable{VariableKind::state, 0})[0]);
    if (slopes[2].depends_on(VariableKind::state)) continue;
    const double origin = 0;
    const std::vector<double> g = evaluate(slopes, {{&origin, 1}, parameters, 0, {}});
    if (g[2] == 0) {
      positions[k] = g[1] != 0 ? 0 - g[0] / g[1] : NAN;
      continue;
    }
    const double reach = std::sqrt(g[1] * g[1] - 2 * g[0] * g[2]) / std::abs(g[2]);
    positions[k] = -g[1] / g[2] + reach;
    positions[count + k] = -g[1] / g[2] - reach;
  }
  return positions;
}

}  // namespace graze::model
