// The change from pseudo-modes q to the displacements z that are a model's states.
//
//   z = T q,   T = [ points_P  points_R ]     the r points, in place of the pivots P
//                  [    0      unit * I ]     the rest R, in the unit of the first point
//
// A matrix D that is diagonal in q becomes T D inv(T), which is dense only in its first r rows.
#pragma once

#include <vector>

#include "structure/algebra.hpp"

namespace graze::structure {

struct Coordinates {
  explicit Coordinates(const Reduction& reduction);

  /// T D inv(T), with exact zeros where it has only rounding.
  [[nodiscard]] Matrix in_states(const Matrix& modal) const;

  std::vector<int> rest;
  Matrix to_states;  ///< T
  Matrix to_modes;   ///< inv(T)
  Matrix mobility;   ///< [state, point]: the acceleration by a unit force.
};

}  // namespace graze::structure
