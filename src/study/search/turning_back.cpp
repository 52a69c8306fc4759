#include "study/search/turning_back.hpp"

#include <numeric>

#include "model/angles.hpp"
#include "orbit/mesh/grid.hpp"
#include "simulation/state_space.hpp"
#include "study/controls.hpp"

namespace graze::study {

bool turn_back(const model::Model& model, const std::vector<double>& rest, orbit::Orbit& orbit) {
  using simulation::kTurn;
  const int size = field_size(orbit.mesh);
  for (int c = 0; c < orbit.states; ++c) {
    const std::span angle(&orbit.values[static_cast<std::size_t>(c) * size], size);
    const double turns =
        std::round((std::reduce(angle.begin(), angle.end()) / size - rest[c]) / kTurn);
    if (turns == 0 || orbit.mesh.span.half || !model::is_angle(model, c, orbit.parameters, rest))
      continue;
    if (std::abs(turns) > kSearch.most_turns) return false;
    for (double& value : angle) value -= turns * kTurn;
  }
  return true;
}

}  // namespace graze::study
