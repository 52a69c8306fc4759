#pragma once

#include <array>
#include <functional>
#include <vector>

namespace graze::orbit {

/// The entries of a vector field's Jacobian that are not always zero. "Positions" are states whose
/// rates depend on no position, and "velocities" are all the others.
struct Sparsity {
  struct Entry {
    int row = 0;  ///< A place, as is the column.
    int column = 0;
    int output = 0;
  };

  int velocities = 0;
  std::vector<int> place;  ///< Of each state, when the velocities come first.
  /// Velocity by velocity, then velocity by position, then position by velocity.
  std::vector<Entry> entries;
  int first_from_position = 0;
  int first_to_position = 0;
  /// The pairs of entries, one of the second sort and one of the third, that share their position.
  std::vector<std::array<int, 2>> through_positions;
};

/// `output(row, column)` numbers the Jacobian's entries, and is negative for a constant zero.
Sparsity find_sparsity(int states, const std::function<int(int, int)>& output);

}  // namespace graze::orbit
