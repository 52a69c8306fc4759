// A joint that never slips keeps whatever offset it has, and so does a body that friction holds all
// the time. Such an orbit is one of a family, and has a multiplier of exactly 1.
#pragma once

#include <vector>

#include "model/model.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

struct FreeOffset {
  /// What ends the family on either side: the levels of two limits, or a switch's reaction and its
  /// reserve. The second is of the gauge `none` for a state with one limit.
  std::array<Condition, 2> bounds;
  /// The states that change along the family. Each returns to itself whenever the others do.
  std::vector<int> states;

  /// Whether the orbits on this mesh leave it free.
  [[nodiscard]] bool is_free_in(const Mesh& mesh) const;
};

/// Those that a model may have: where a limited state's rate, or a switch's level, is a linear
/// combination of the other states' rates. They are in order of the number of their states.
std::vector<FreeOffset> find_free_offsets(const model::Model& model);

}  // namespace graze::orbit
